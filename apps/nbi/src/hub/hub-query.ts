import { InvalidInput } from '@trunkline/runtime';
import type { Terms } from './subscription.entity';

/** Reads `key=value,value&key=value`. */
export function parseQuery(query: string): Terms {
  const terms = new Map<string, string[]>();
  for (const term of query.split('&').filter((text) => text.trim() !== '')) {
    const [key = '', ...rest] = term.split('=').map((text) => text.trim());
    const values = rest
      .join('=')
      .split(',')
      .map((text) => text.trim())
      .filter(Boolean);
    if (key === '' || values.length === 0)
      throw new InvalidInput([{ path: 'query', message: `has "${term}", which is not key=value` }]);
    terms.set(key, [...new Set([...(terms.get(key) ?? []), ...values])]);
  }
  return Object.fromEntries(terms);
}

export function formatQuery(terms: Terms): string {
  return Object.entries(terms)
    .map(([key, values = []]) => `${key}=${values.join(',')}`)
    .join('&');
}

/** Whether a query has this value for a key, in any case, or does not have the key. */
export const allows = (terms: Terms, key: string, value: string | undefined): boolean =>
  terms[key]?.some((wanted) => wanted.toLowerCase() === value?.toLowerCase()) ?? true;
