import { InvalidInput } from '@trunkline/runtime';
import { EVENT_TYPES } from '../onap/order-writer';
import type { OrderEvent } from '../orders/order-changes';

export type Terms = Record<string, string[] | undefined>;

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
  if (!terms.has('eventType')) {
    throw new InvalidInput([
      { path: 'query', message: `needs an eventType, such as eventType=${EVENT_TYPES.orderState}` },
    ]);
  }
  return Object.fromEntries(terms);
}

export function formatQuery(terms: Terms): string {
  return Object.entries(terms)
    .map(([key, values = []]) => `${key}=${values.join(',')}`)
    .join('&');
}

export function matches(terms: Terms, { kind, order }: OrderEvent): boolean {
  const allows = (key: string, value: string | undefined): boolean =>
    terms[key]?.some((wanted) => wanted.toLowerCase() === value?.toLowerCase()) ?? true;
  return (
    allows('eventType', EVENT_TYPES[kind]) &&
    (kind !== 'orderState' || allows('serviceOrder.state', order.state)) &&
    (kind !== 'itemState' || allows('serviceOrder.serviceOrderItem.state', order.items[0]?.state))
  );
}
