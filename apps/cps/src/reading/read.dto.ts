import { BooleanField, IntegerField, own, TextField } from '@trunkline/runtime';
import { invalid } from '../errors';

export class DepthQuery {
  @TextField({ description: 'none (the default), direct, all, a number of levels, or -1 for all' })
  descendants?: string;
  @BooleanField({ description: 'The form of v1: all or none' }) 'include-descendants'?: boolean;
}

export class NodeQuery extends DepthQuery {
  @TextField({ maxLength: 16_000, description: 'The default is /' }) xpath?: string;
}

export class PathQuery extends DepthQuery {
  @TextField({ maxLength: 16_000, description: 'The default is /' }) 'cps-path'?: string;
}

export class PagedPathQuery extends PathQuery {
  @IntegerField({ min: -1, description: 'From 1, or -1 for all' }) pageIndex?: number;
  @IntegerField({ min: -1, description: 'Anchors on a page, or -1 for all' }) pageSize?: number;
}

const DEPTHS = { none: 0, direct: 1, all: Infinity, '-1': Infinity };

export function depthOf(query: DepthQuery): number {
  const text = query.descendants?.trim().toLowerCase() || (query['include-descendants'] ? 'all' : 'none');
  const depth = own(DEPTHS, text) ?? (/^\d+$/.test(text) ? Number(text) : undefined);
  if (depth === undefined) throw invalid('descendants must be none, direct, all, a number of levels or -1');
  return depth;
}

/** Without both an index and a size there is one page. */
export function pageOf<Item>(items: Item[], query: PagedPathQuery): { page: Item[]; pages: number } {
  const { pageIndex = -1, pageSize = -1 } = query;
  if (pageIndex === 0 || pageSize === 0)
    throw invalid('pageIndex and pageSize must be at least 1, or -1 for all');
  if (pageIndex < 0 || pageSize < 0) return { page: items, pages: 1 };
  return {
    page: items.slice((pageIndex - 1) * pageSize, pageIndex * pageSize),
    pages: Math.max(1, Math.ceil(items.length / pageSize)),
  };
}
