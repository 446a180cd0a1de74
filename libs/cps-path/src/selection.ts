import type { SchemaNode } from '@trunkline/yang';
import { bindUpwards, type BoundCondition, type BoundStep, isSelective } from './binding';
import { KINDS_PER_ANCHOR, type Layout, LEVEL, placeIn, POSITION_WIDTH } from './layout';
import type { Parameters } from './parameters';
import { type CpsPath, PathError } from './syntax';

/** Bounds the size of a statement: the schema nodes that a path fits, times its steps and conditions. */
const MAX_WEIGHT = 10_000;
const NOTHING = `SELECT ''::text AS place WHERE false`;

const ancestorsOf = ({ parent }: SchemaNode): SchemaNode[] =>
  parent ? [parent, ...ancestorsOf(parent)] : [];

/** Finds the rows of the anchor `a` that are in a list, or the one with a key. It matches the index `node_sibling`. */
export const siblingSql = (number: string, list?: string, key?: string): string =>
  [
    `kind = a.id::bigint * ${KINDS_PER_ANCHOR} + ${number}`,
    list && `left(place, -${POSITION_WIDTH}) = ${list}`,
    key && `hashtextextended(key, 0) = hashtextextended(${key}, 0) AND key = ${key}`,
  ]
    .filter(Boolean)
    .join(' AND ');

/**
 * A query for the `place` of each node that a path selects in the anchor `a`, unordered and perhaps repeated.
 * The schema says which kinds of node can match, so only steps with conditions cost a look-up.
 */
export function selectionSql(layout: Layout, path: CpsPath, parameters: Parameters): string {
  const { root } = layout.schema;
  const compiler = new Compiler(layout, parameters, path.text);
  if (path.steps.length === 0) return `SELECT ''::text AS place WHERE NOT a.empty`;
  const branches = layout.nodes.flatMap((node) => {
    const steps = bindUpwards(node, path.steps);
    if (!steps || !(path.anywhere || steps[0]?.node.parent === root)) return [];
    if (path.ancestor.length === 0) return [compiler.branch(steps)];
    return ancestorsOf(node).flatMap((ancestor) => {
      const above = bindUpwards(ancestor, path.ancestor);
      return above ? [compiler.branch(steps, above)] : [];
    });
  });
  return branches.join(' UNION ALL ') || NOTHING;
}

/** `OFFSET 0` fences each look-up, so that its index and the order of joins do not hang on statistics. */
class Compiler {
  private weight = 0;

  constructor(
    private readonly layout: Layout,
    private readonly parameters: Parameters,
    private readonly pathText: string,
  ) {}

  branch(steps: BoundStep[], above: BoundStep[] = []): string {
    this.weight += [...steps, ...above].reduce((sum, step) => sum + 1 + step.alternatives.flat().length, 0);
    if (this.weight > MAX_WEIGHT)
      throw new PathError(this.pathText, 'fits too many nodes of the schema; begin it further up');
    const stops = steps.filter((step) => isSelective(step) || step === steps.at(-1));
    const sources = stops.map((step, index) => {
      const previous = stops[index - 1];
      const rows = this.candidates(step, previous && { node: previous.node, place: `n${index - 1}.place` });
      return `LATERAL (SELECT place FROM (${rows} OFFSET 0) c WHERE ${this.test(step)} OFFSET 0) n${index}`;
    });
    const found = `n${stops.length - 1}.place`;
    const placeOf = ({ node }: BoundStep): string => `left(${found}, ${ancestorsOf(node).length * LEVEL})`;
    const checks = above.filter(isSelective).map(
      (step) => `EXISTS (SELECT FROM cps.node WHERE anchor_id = a.id AND place = ${placeOf(step)}
        AND ${this.test(step)} OFFSET 0)`,
    );
    const ancestor = above.at(-1);
    return `SELECT ${ancestor ? placeOf(ancestor) : found} AS place FROM ${sources.join(', ')}
      WHERE ${checks.join(' AND ') || 'true'}`;
  }

  private candidates(step: BoundStep, above?: { node: SchemaNode; place: string }): string {
    const select = 'SELECT place, key, leaves FROM';
    const number = this.parameters.add(this.layout.numberOf(step.node), 'int');
    const way = this.wayDown(above?.node ?? this.layout.schema.root, step.node);
    if (way !== undefined && (above || step.key)) {
      const list = `${above?.place ?? "''"} || ${this.text(way)}`;
      return `${select} cps.node WHERE ${siblingSql(number, `(${list})`, step.key && this.text(step.key))}`;
    }
    const terms = this.terms(step);
    const rows = terms ? `(SELECT * FROM cps.node WHERE ${terms} OFFSET 0) t` : 'cps.node';
    return `${select} ${rows} WHERE ${siblingSql(number)}`;
  }

  /** What follows an ancestor's place in the places of a node, if only containers lie between them. */
  private wayDown(from: SchemaNode, node: SchemaNode): string | undefined {
    const { parent } = node;
    if (parent === from) return this.layout.listIn('', node);
    const way = parent?.kind === 'container' ? this.wayDown(from, parent) : undefined;
    return way && this.layout.listIn(placeIn(way, 0), node);
  }

  /** The index of terms helps when each alternative asks for some value. */
  private terms({ node, alternatives }: BoundStep): string | undefined {
    const wanted = alternatives.map((conditions) => conditions.filter(({ operator }) => operator === '='));
    if (wanted.length === 0 || wanted.some(({ length }) => length === 0)) return undefined;
    const term = ({ leaf, value }: BoundCondition): string =>
      `${this.parameters.add(this.layout.termOf(node, leaf.member, value), 'int')} # a.id`;
    return wanted.map((conditions) => `terms @> ARRAY[${conditions.map(term).join(', ')}]`).join(' OR ');
  }

  private test({ alternatives, key }: BoundStep): string {
    if (alternatives.length === 0) return key ? `key = ${this.text(key)}` : 'true';
    const all = (conditions: BoundCondition[]): string =>
      conditions.map((one) => this.holds(one)).join(' AND ');
    return `(${alternatives.map(all).join(' OR ')})`;
  }

  private holds({ leaf, operator, value }: BoundCondition): string {
    const compare = (text: string): string => {
      if (operator === '=') return `${text} = ${this.text(value)}`;
      if (operator === 'contains') return `strpos(${text}, ${this.text(value)}) > 0`;
      return `CASE WHEN length(${text}) < 100 AND ${text} ~ '^-?[0-9]+([.][0-9]+)?$'
        THEN (${text})::numeric ${operator} ${this.parameters.add(value, 'numeric')} END`;
    };
    const member = this.text(leaf.member);
    return leaf.kind === 'leaf'
      ? compare(`leaves::json ->> ${member}`)
      : `EXISTS (SELECT FROM json_array_elements_text(leaves::json -> ${member}) v WHERE ${compare('v')})`;
  }

  private text(value: string): string {
    return this.parameters.add(value, 'text');
  }
}
