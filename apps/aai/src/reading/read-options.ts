import { asBoolean } from '@trunkline/runtime';
import { AaiError } from '../errors';
import type { Filter, Page } from '../graph/node-search';
import { type Format, FORMATS } from './formats';

const NOT_FILTERS = [
  'depth',
  'cleanup',
  'nodes-only',
  'format',
  'resultIndex',
  'resultSize',
  'includeTotalCount',
  'skip-related-to',
];

export interface ReadOptions {
  depth: number;
  nodesOnly: boolean;
  skipRelatedTo: boolean;
  format: Format | undefined;
  page: (Page & { counted: boolean }) | undefined;
  filters: Filter[];
}

export const queryOf = (url: string): URLSearchParams => new URLSearchParams(/\?(.*)/s.exec(url)?.[1]);

export function readOptions(query: URLSearchParams): ReadOptions {
  const depth = query.get('depth') ?? '0';
  if (!/^(\d+|all)$/.test(depth)) throw new AaiError(4016, depth);
  const format = FORMATS.find((name) => name === query.get('format'));
  if (query.has('format') && !format) throw new AaiError(6120, `format must be one of ${FORMATS.join(', ')}`);

  const [index = 0, size = 0] = ['resultIndex', 'resultSize'].map((name) => {
    const text = query.get(name) ?? '0';
    if (!/^-?\d{1,7}$/.test(text))
      throw new AaiError(6120, `${name} must be a whole number of up to seven digits`);
    return Number(text);
  });
  const counted = asBoolean(query.get('includeTotalCount')) ?? true;
  const isSet = (name: string): boolean => query.has(name) && asBoolean(query.get(name)) !== false;
  return {
    depth: depth === 'all' ? Infinity : Number(depth),
    nodesOnly: isSet('nodes-only'),
    skipRelatedTo: isSet('skip-related-to'),
    format,
    // Pages count from 1. SO sends resultIndex=0 and means no paging.
    page: index > 0 && size > 0 ? { limit: size, offset: (index - 1) * size, counted } : undefined,
    filters: [...new Set(query.keys())]
      .filter((name) => !NOT_FILTERS.includes(name))
      .map((property) => ({ property, test: 'EQUALS', values: query.getAll(property) })),
  };
}
