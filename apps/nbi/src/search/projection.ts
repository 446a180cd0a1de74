import { isRecord, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { Page } from './criteria';

export class FieldsQuery {
  @TextField({ description: 'The attributes to return, such as id,relatedParty.name' }) fields?: string;
}

export const pathsIn = (list: string | undefined): string[][] =>
  (list ?? '')
    .split(',')
    .map((path) => path.trim())
    .filter(Boolean)
    .map((path) => path.split('.'));

/** Keeps only the attributes that `fields` names, descending into objects and lists. */
export function project(value: unknown, fields: string | undefined): unknown {
  const paths = pathsIn(fields);
  return paths.length > 0 ? pick(value, paths) : value;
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

export function sendPage<Item>(
  reply: FastifyReply,
  { items, total }: Page<Item>,
  write: (item: Item) => unknown,
  fields?: string,
): void {
  void reply.headers({ 'x-total-count': total, 'x-result-count': items.length }).send(
    project(
      items.map((item) => write(item)),
      fields,
    ),
  );
}
