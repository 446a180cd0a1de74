import { isDeepStrictEqual } from 'node:util';
import { DomainError, type Fields, isRecord, own } from '@trunkline/runtime';
import { asTexts, valuesOf } from '../orders/characteristics';
import { MAX_ITEMS } from '../orders/item-rules';
import type { Order, OrderAttributes, OrderItem } from '../orders/order';
import type { OrderChanges } from '../orders/order-changes';
import type { OrderState } from '../orders/states';
import type { CancellationWish } from './cancellation';

/** What a PATCH asks for. */
export interface Amendment {
  /** Those that it names; undefined removes one. */
  attributes: Partial<OrderAttributes>;
  /** A JSON merge patch for the order's extras. */
  extras?: Fields;
  /** All items that the order is to have. */
  items?: OrderItem[];
  state?: OrderState;
  cancellation?: CancellationWish;
}

/** For each attribute on a dialect's wire, the inner ones that come from it. */
export type AttributeTable = Record<string, (keyof OrderAttributes)[]>;

const SHARED_ATTRIBUTES: AttributeTable = {
  externalId: ['externalId'],
  priority: ['priority'],
  description: ['description'],
  category: ['category'],
  requestedStartDate: ['requestedStart'],
  requestedCompletionDate: ['requestedCompletion'],
  relatedParty: ['parties', 'customer'],
  orderRelationship: ['relationships'],
};

/** Of the attributes read from a patch, those that it names. Reading has dropped its nulls, so the body tells. */
export function namedIn(body: Fields, attributes: OrderAttributes): Partial<OrderAttributes> {
  const names = Object.keys(body).flatMap((name) => own(SHARED_ATTRIBUTES, name) ?? []);
  return Object.fromEntries(names.map((name) => [name, attributes[name]]));
}

/** Changes the order, and resolves to the items that are new in it and have yet to be checked. */
export function amend(changes: OrderChanges, { attributes, extras, items }: Amendment): OrderItem[] {
  const { order } = changes;
  const before = JSON.stringify(order);
  const { customer = order.customer, requestedStart } = attributes;
  if (order.startedAt && customer.id !== order.customer.id)
    throw new DomainError(
      'conflict',
      `relatedParty must keep the customer ${order.customer.id}: the order has started`,
    );
  if (order.startedAt && requestedStart && Date.parse(requestedStart) > Date.now())
    throw new DomainError('conflict', 'requestedStartDate comes too late: the order has started');

  Object.assign(order, attributes);
  if (extras) order.extras = mergePatch(order.extras, extras);
  const fresh = items ? replaceItems(changes, items) : [];
  if (!isDeepStrictEqual(JSON.parse(before), JSON.parse(JSON.stringify(order)))) changes.touch();
  return fresh;
}

/** RFC 7386. */
function mergePatch(target: unknown, patch: Fields): Fields {
  const merged = new Map(Object.entries(isRecord(target) ? target : {}));
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) merged.delete(name);
    else merged.set(name, isRecord(value) ? mergePatch(merged.get(name), value) : value);
  }
  return Object.fromEntries(merged);
}

/** An item that has not started is replaced, or cancelled if it is left out. The others must stay as they are. */
function replaceItems(changes: OrderChanges, given: OrderItem[]): OrderItem[] {
  const { order } = changes;
  const wanted = new Map(given.filter(({ state }) => state !== 'cancelled').map((item) => [item.id, item]));
  if (wanted.size === 0) throw new DomainError('invalid', 'No item would be left; cancel the order instead');
  const fresh: OrderItem[] = [];
  const adopt = (item: OrderItem): OrderItem => (fresh.push(item), item);

  for (const [index, item] of order.items.entries()) {
    const successor = wanted.get(item.id);
    wanted.delete(item.id);
    if (item.state === 'acknowledged') {
      if (successor) order.items[index] = adopt(successor);
      else changes.setItemState(item, 'cancelled');
    } else if (item.state === 'cancelled' ? successor : !successor || !asksTheSame(successor, item)) {
      throw new DomainError(
        'conflict',
        `Item ${item.id} is ${item.state}, and can be neither changed nor left out`,
      );
    }
  }
  order.items.push(...wanted.values().map(adopt));
  checkWhole(order, fresh);
  return fresh;
}

/** What Trunkline has filled in since, such as a generated name, may be repeated or left out. */
function asksTheSame(given: OrderItem, known: OrderItem): boolean {
  const valuesIn = ({ service }: OrderItem): Fields => asTexts(valuesOf(service.characteristics, undefined));
  const identity = ({ service }: OrderItem) => [
    service.id,
    service.name,
    service.specification.id,
    service.state,
  ];
  return (
    given.action === known.action &&
    isDeepStrictEqual(given.reliesOn.toSorted(), known.reliesOn.toSorted()) &&
    isDeepStrictEqual(valuesIn(given), valuesIn(known)) &&
    identity(given).every((value, index) => !value || value === identity(known)[index])
  );
}

function checkWhole({ items }: Order, fresh: OrderItem[]): void {
  if (items.length > MAX_ITEMS)
    throw new DomainError('invalid', `An order can have ${MAX_ITEMS} items, counting the cancelled ones`);
  const cancelled = new Set(items.filter(({ state }) => state === 'cancelled').map(({ id }) => id));
  for (const { id, reliesOn } of fresh) {
    const missing = reliesOn.find((other) => cancelled.has(other));
    if (missing)
      throw new DomainError('invalid', `Item ${id} relies on item ${missing}, which would be cancelled`);
  }
}
