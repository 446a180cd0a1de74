import { IntegerField, messageOf, own, TextField } from '@trunkline/runtime';
import { isObject, type JsonObject, parseExactJson } from '@trunkline/yang';
import { invalid } from '../errors';
import { readTimestamp } from './timestamps';

const MAX_PAGE_LIMIT = 10_000;

export class HistoryQuery {
  @TextField({ description: 'Required unless the path names an anchor' }) 'schema-set-name'?: string;
  @TextField({ description: 'The same as schema-set-name' }) schemaSet?: string;
  @TextField({ description: 'Observed at this time or later' }) observedTimestampAfter?: string;
  @TextField({ description: 'The same as observedTimestampAfter' }) after?: string;
  @TextField({ description: 'Observed before this time' }) before?: string;
  @TextField({ description: 'Stored at this time or earlier. The default is now' }) pointInTime?: string;
  @TextField({ maxLength: 8000, description: 'JSON that the data must contain, from its root' })
  simplePayloadFilter?: string;
  @IntegerField({ description: 'From 0' }) pageNumber?: number;
  @IntegerField({ min: 1, description: `1000 by default, and at most ${MAX_PAGE_LIMIT}` }) pageLimit?: number;
  @TextField({ description: 'Such as anchor:asc,timestamp:desc. The default is observed_timestamp:desc' })
  sort?: string;
  @TextField({ description: 'Set by the links, to keep their place' }) cursor?: string;
}

export interface SortKey {
  column: 'observed_at' | 'anchor' | 'id';
  descending: boolean;
}

export interface Criteria {
  dataspace: string;
  anchor?: string;
  schemaSet?: string;
  after?: string;
  before?: string;
  pointInTime?: string;
  payload?: JsonObject;
  pageNumber: number;
  pageLimit: number;
  /** A total order. */
  sort: SortKey[];
  /** The record that the page follows, or that it ends before. */
  cursor?: { id: string; backwards: boolean };
}

const COLUMNS: Record<string, SortKey['column']> = {
  observed_timestamp: 'observed_at',
  observedtimestamp: 'observed_at',
  timestamp: 'observed_at',
  anchor: 'anchor',
};

export function criteriaOf(query: HistoryQuery, dataspace: string, anchor?: string): Criteria {
  const { pageNumber = 0, pageLimit = 1000 } = query;
  const schemaSet = query['schema-set-name'] || query.schemaSet || undefined;
  if (!anchor && !schemaSet) throw invalid('schema-set-name is required');
  if (pageLimit > MAX_PAGE_LIMIT) throw invalid(`pageLimit must be at most ${MAX_PAGE_LIMIT}`);
  const [, direction, id] = /^(after|before)-(\d{1,18})$/.exec(query.cursor ?? '') ?? [];
  if (query.cursor && !id) throw invalid('cursor must be as a link gave it');
  return {
    dataspace,
    anchor,
    schemaSet,
    after:
      readTimestamp('observedTimestampAfter', query.observedTimestampAfter) ??
      readTimestamp('after', query.after),
    before: readTimestamp('before', query.before),
    pointInTime: readTimestamp('pointInTime', query.pointInTime),
    payload: query.simplePayloadFilter ? payloadOf(query.simplePayloadFilter) : undefined,
    pageNumber,
    pageLimit,
    sort: sortOf(query.sort ?? ''),
    cursor: id ? { id, backwards: direction === 'before' } : undefined,
  };
}

function payloadOf(text: string): JsonObject {
  let filter;
  try {
    filter = parseExactJson(text);
  } catch (error) {
    throw invalid(`simplePayloadFilter is not valid JSON. ${messageOf(error)}`);
  }
  if (!isObject(filter)) throw invalid('simplePayloadFilter must be a JSON object');
  return filter;
}

function sortOf(text: string): SortKey[] {
  const keys = new Map<SortKey['column'], boolean>();
  for (const item of text.toLowerCase().split(',').filter(Boolean)) {
    const [, name = '', direction] = /^\s*(\w+):(asc|desc)\s*$/.exec(item) ?? [];
    const column = own(COLUMNS, name);
    if (!column || keys.has(column))
      throw invalid('sort takes observed_timestamp and anchor, each once and with :asc or :desc');
    keys.set(column, direction === 'desc');
  }
  const newestFirst = keys.get('observed_at') ?? true;
  keys.set('observed_at', newestFirst).set('id', newestFirst);
  return [...keys].map(([column, descending]) => ({ column, descending }));
}
