import { Conditions } from '@trunkline/database';
import { DomainError, IntegerField, own, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';

const PAGE_SIZE = 100;
const MAX_PAGE_SIZE = 1000;

export class ListQuery {
  @TextField({ description: 'Such as (eq,asInstanceName,web);(neq,asdId,1), with eq, neq, in and nin' })
  filter?: string;
  @IntegerField({ description: 'From the Link header of the page before' }) nextpage_opaque_marker?: number;
  @IntegerField({ min: 1 }) limit?: number;
}

export interface Page {
  offset: number;
  limit: number;
}

/** ETSI's attribute filter as SQL. `columns` has the expression for each attribute. */
export function conditionsOf(filter: string | undefined, columns: Record<string, string>): Conditions {
  const conditions = new Conditions();
  for (const term of filter ? filter.split(/(?<=\));/) : []) {
    const parts = /^\((.*)\)$/s.exec(term.trim())?.[1]?.match(/'(?:[^']|'')*'|[^,]+/g) ?? [];
    const [operator = '', attribute = '', ...values] = parts;
    const column = own(columns, attribute);
    if (!/^n?(eq|in)$/.test(operator) || !column || values.length === 0) {
      throw new DomainError(
        'invalid',
        `The filter ${term} must be (eq|neq|in|nin,attribute,value...) on one of ${Object.keys(columns).join(', ')}`,
      );
    }
    conditions.add(
      `${column} ${operator.startsWith('n') ? '<> ALL' : '= ANY'} (?)`,
      values.map((value) => value.replace(/^'(.*)'$/s, '$1').replaceAll("''", "'")),
    );
  }
  return conditions;
}

/** Reads one page, and links to the next if there is one. */
export async function paged<Item>(
  query: ListQuery,
  reply: FastifyReply,
  read: (page: Page) => Promise<Item[]>,
): Promise<Item[]> {
  const offset = query.nextpage_opaque_marker ?? 0;
  const limit = Math.min(query.limit ?? PAGE_SIZE, MAX_PAGE_SIZE);
  const items = await read({ offset, limit: limit + 1 });
  if (items.length > limit) {
    const { url, protocol, host } = reply.request;
    const next = new URL(url, `${protocol}://${host}`);
    next.searchParams.set('nextpage_opaque_marker', String(offset + limit));
    void reply.header('link', `<${next.href}>; rel="next"`);
  }
  return items.slice(0, limit);
}
