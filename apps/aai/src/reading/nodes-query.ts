import { AaiError } from '../errors';
import { type Filter, type NodeSearch, TESTS } from '../graph/node-search';
import type { InventorySchema } from '../schema/inventory-schema';

/** Reads `search-node-type=T&filter=property:TEST:value`. All filters must hold. */
export function readNodesQuery(schema: InventorySchema, query: URLSearchParams): NodeSearch {
  const type = query.get('search-node-type');
  if (!type) throw new AaiError(6120, 'search-node-type is required');
  if (query.has('edge-filter'))
    throw new AaiError(6120, 'edge-filter is not supported; use <node>/related-to');
  return { type: schema.type(type), filters: query.getAll('filter').map(readFilter) };
}

function readFilter(text: string): Filter {
  const [property, name, ...value] = text.split(':');
  const test = TESTS.find((each) => each === name?.toUpperCase());
  if (!property || !test || (test.includes('EQUAL') && value.length === 0))
    throw new AaiError(6120, `the filter "${text}" is not <property>:<${TESTS.join('|')}>:<value>`);
  return { property, test, values: [value.join(':')] };
}
