import { BEYOND, type Layout, LEVEL, type Parameters } from '@trunkline/cps-path';
import {
  findChild,
  isObject,
  type Json,
  type JsonObject,
  LAX,
  readValue,
  Refusal,
  type SchemaNode,
} from '@trunkline/yang';
import { invalid } from '../errors';

const MAX_OBJECTS = 100;
const NEVER = `'{}'::int8multirange`;

/**
 * An expression for the versions of the anchor `a` whose data contains the filter. Each row lives for a range of
 * versions, so this is the rows' ranges intersected along the filter's tree, and no version is ever put together.
 */
export function containingVersionsSql(layout: Layout, filter: JsonObject, parameters: Parameters): string {
  let objects = 0;

  /** `rows` picks the candidates for `node`; one of them must contain `wanted`. */
  const versions = (node: SchemaNode, rows: string, wanted: Json): string => {
    if (++objects > MAX_OBJECTS) throw invalid(`simplePayloadFilter may hold at most ${MAX_OBJECTS} objects`);
    if (!isObject(wanted)) return NEVER;
    const alias = `r${objects}`;
    const leaves: JsonObject = {};
    const factors = [`${alias}.life`];
    for (const [name, value] of Object.entries(wanted)) {
      const child = findChild(node, name);
      if (!child) return NEVER;
      if (!child.isInterior) {
        leaves[child.member] = canonical(child, value);
        continue;
      }
      const list = `${alias}.place || ${parameters.add(layout.listIn('', child), 'text')}`;
      const inList = `place > ${list} AND place < ${list} || '${BEYOND}' AND length(place) = length(${alias}.place) + ${LEVEL}`;
      const items = Array.isArray(value) && child.kind === 'list' ? value : [value];
      for (const item of items.length > 0 ? items : [{}]) factors.push(versions(child, inList, item));
    }
    const where = `anchor_id = a.id AND ${rows} AND leaves::jsonb @> ${parameters.add(JSON.stringify(leaves), 'jsonb')}`;
    return `(SELECT coalesce(range_agg(${factors.join(' * ')}), '{}') FROM (
      SELECT place, range_agg(life) AS life FROM (
        SELECT place, int8range(born, NULL) AS life FROM cps.node WHERE ${where}
        UNION ALL SELECT place, int8range(born, died) FROM cps.past_node WHERE ${where}) lives
      GROUP BY place) ${alias})`;
  };
  return versions(layout.schema.root, `place = ''`, filter);
}

/** As the leaf would store it, so that `5` finds `"5"`. What does not fit the type is left, and matches nothing. */
function canonical(leaf: SchemaNode, value: Json): Json {
  const one = (item: Json): Json => {
    const stored = readValue(leaf, item, LAX);
    return stored instanceof Refusal ? item : stored;
  };
  if (leaf.kind === 'leaf-list') return (Array.isArray(value) ? value : [value]).map(one);
  return leaf.kind === 'leaf' ? one(value) : value;
}
