import { Conditions } from '@trunkline/database';
import type { NodeType } from '../schema/inventory-schema';
import { termOf } from './lookup-terms';
import { TALLY_COUNT, TALLY_PAGE } from './tally';

export const TESTS = ['EQUALS', 'DOES-NOT-EQUAL', 'EXISTS', 'DOES-NOT-EXIST'] as const;

export interface Filter {
  property: string;
  test: (typeof TESTS)[number];
  /** Equal to any of them counts as equal. */
  values: string[];
}

export interface NodeSearch {
  type: NodeType;
  filters: Filter[];
  parentUri?: string;
  /** The URI of a node at the other end of an edge. */
  relatedUri?: string;
}

export interface Page {
  limit: number;
  offset: number;
}

type Query = [text: string, values: unknown[]];

const isWholeType = ({ filters, parentUri, relatedUri }: NodeSearch): boolean =>
  filters.length === 0 && parentUri === undefined && relatedUri === undefined;

function indexedFilter({ type, filters }: NodeSearch): Filter | undefined {
  const equalities = filters.filter(({ test }) => test === 'EQUALS');
  return type.indexed.flatMap((name) => equalities.filter(({ property }) => property === name))[0];
}

/** Whether few nodes are likely to be looked at. */
export function isNarrow(search: NodeSearch): boolean {
  const { type, parentUri, filters } = search;
  const property = indexedFilter(search)?.property ?? '';
  const isName = type.keys.includes(property) || type.unique?.includes(property) || property.endsWith('name');
  return isName || (parentUri !== undefined && filters.length === 0);
}

/** Selects the ids of one page, in the order of their creation. */
export function idsOf(search: NodeSearch, page: Page): Query {
  if (isWholeType(search)) return [TALLY_PAGE, [search.type.name, page.limit, page.offset]];
  const conditions = conditionsOf(search);
  const [paging, values] = conditions.page(page);
  // `+ 0` keeps the planner from walking all ids in order to find the few that match.
  const order = indexedFilter(search) || search.relatedUri !== undefined ? 'id + 0' : 'id';
  return [`SELECT id FROM aai.node ${conditions.where} ORDER BY ${order} ${paging}`, values];
}

export function countOf(search: NodeSearch): Query {
  if (isWholeType(search)) return [TALLY_COUNT, [search.type.name]];
  const { where, values } = conditionsOf(search);
  return [`SELECT count(*) FROM aai.node ${where}`, values];
}

function conditionsOf(search: NodeSearch): Conditions {
  const { type, parentUri, relatedUri, filters } = search;
  const conditions = new Conditions();
  const indexed = indexedFilter(search);
  if (indexed) {
    const terms = indexed.values.map((value) => termOf(type, indexed.property, value));
    conditions.add('id = ANY (ARRAY(SELECT node_id FROM aai.lookup WHERE term = ANY (?)))', terms);
  } else {
    conditions.add('type = ?', type.name);
  }
  conditions.add('parent_id = (SELECT id FROM aai.node WHERE uri = ?)', parentUri);
  conditions.add(
    `id = ANY (ARRAY(
       SELECT e.id FROM aai.node r, LATERAL (
         SELECT to_id AS id FROM aai.edge WHERE from_id = r.id
         UNION ALL SELECT from_id FROM aai.edge WHERE to_id = r.id) e
       WHERE r.uri = ?))`,
    relatedUri,
  );
  for (const { property, test, values } of filters) {
    const equals = type.lists?.includes(property)
      ? 'jsonb_exists_any(properties -> ?::text, ?)'
      : 'properties ->> ?::text = ANY (?)';
    if (test === 'EQUALS') conditions.add(equals, property, values);
    else if (test === 'DOES-NOT-EQUAL') conditions.add(`NOT (${equals})`, property, values);
    else conditions.add(`properties -> ?::text IS ${test === 'EXISTS' ? 'NOT NULL' : 'NULL'}`, property);
  }
  return conditions;
}
