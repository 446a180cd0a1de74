import { isRecord, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';

export const BASE_PATH = 'nbi/api/v4';

export class FieldsQuery {
  @TextField({ description: 'The attributes to return, such as id,orderItem.state' }) fields?: string;
}

/** Keeps only the attributes that `fields` names, descending into objects and lists. */
export function project(value: unknown, fields: string | undefined): unknown {
  const paths = (fields ?? '')
    .split(',')
    .map((path) => path.trim())
    .filter(Boolean);
  return paths.length > 0
    ? pick(
        value,
        paths.map((path) => path.split('.')),
      )
    : value;
}

function pick(value: unknown, paths: string[][]): unknown {
  if (paths.some((path) => path.length === 0)) return value;
  if (Array.isArray(value)) return value.map((item) => pick(item, paths));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, child]) => {
      const below = paths.filter(([first]) => first === name).map((path) => path.slice(1));
      return below.length > 0 ? [[name, pick(child, below)]] : [];
    }),
  );
}

/** In this dialect `offset` counts pages, and means nothing without a `limit`. */
export function rowsOf({ offset = 0, limit }: { offset?: number; limit?: number }): {
  offset?: number;
  limit?: number;
} {
  return limit ? { limit, offset: offset * limit } : {};
}

export function sendList(
  reply: FastifyReply,
  page: unknown[],
  total: number,
  fields: string | undefined,
): void {
  void reply.headers({ 'x-total-count': total, 'x-result-count': page.length }).send(project(page, fields));
}
