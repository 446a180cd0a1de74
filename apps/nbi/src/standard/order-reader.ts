import { type Fields, InvalidInput, type Violation } from '@trunkline/runtime';
import { type Amendment, namedIn } from '../control/amendment';
import type { CancellationWish } from '../control/cancellation';
import { checkItems, MAX_ITEMS } from '../orders/item-rules';
import {
  creates,
  customerAmong,
  newOrder,
  type Order,
  type OrderAttributes,
  type OrderedService,
  type OrderItem,
  type Reference,
} from '../orders/order';
import { extrasOf, without } from './extras';
import type {
  CancelServiceOrderCreate,
  ServiceOrderAttributes,
  ServiceOrderCreate,
  ServiceOrderItem,
  ServiceOrderItemRelationship,
  ServiceOrderUpdate,
} from './order.dto';
import type { EntityRef, Service } from './standard.dto';

// Extras are the attributes that are not named here.
const OURS = ['id', 'href', 'state', 'errorMessage', 'informationMessage'];
// prettier-ignore
const ORDER_ATTRIBUTES = [
  ...OURS, 'orderDate', 'startDate', 'completionDate', 'cancellationDate', 'cancellationReason', 'jeopardyAlert',
  'milestone', 'plan', 'externalId', 'priority', 'description', 'category', 'requestedStartDate',
  'requestedCompletionDate', 'relatedParty', 'orderRelationship', 'serviceOrderItem',
];
const ITEM_ATTRIBUTES = [...OURS, 'action', 'service', 'serviceOrderItem', 'percentProgress'];
const SERVICE_ATTRIBUTES = [
  ...OURS,
  'name',
  'serviceType',
  'serviceSpecification',
  'serviceCharacteristic',
  'relatedParty',
];
const CANCELLATION_ATTRIBUTES = [
  ...OURS,
  'serviceOrder',
  'cancellationReason',
  'requestedCancellationDate',
  'effectiveCancellationDate',
  'completionMessage',
];

export const readOrder = (input: ServiceOrderCreate): Order =>
  newOrder(readAttributes(input), readItems(input.serviceOrderItem), 'standard');

export function readAmendment(id: string, input: ServiceOrderUpdate, body: Fields): Amendment {
  const attributes = readAttributes(input);
  const removals = Object.entries(without(body, ORDER_ATTRIBUTES)).filter(([, value]) => value === null);
  const extras = { ...Object.fromEntries(removals), ...attributes.extras };
  return {
    attributes: namedIn(body, attributes),
    extras: Object.keys(extras).length > 0 ? extras : undefined,
    items: input.serviceOrderItem && readItems(input.serviceOrderItem, id),
    state: input.state,
    cancellation: { reason: input.cancellationReason },
  };
}

export const readCancellation = (input: CancelServiceOrderCreate): CancellationWish => ({
  reason: input.cancellationReason,
  requestedFor: input.requestedCancellationDate,
  extras: extrasOf(input, CANCELLATION_ATTRIBUTES),
});

function readAttributes(input: ServiceOrderAttributes): OrderAttributes {
  const parties = (input.relatedParty ?? []).map((party) => readReference(party, 'role', party.role));
  return {
    externalId: input.externalId,
    priority: input.priority,
    description: input.description,
    category: input.category,
    customer: customerAmong(parties, ['onapcustomer', 'customer']),
    parties,
    relationships: (input.orderRelationship ?? []).map((each) =>
      readReference(each, 'relationshipType', each.relationshipType),
    ),
    requestedStart: input.requestedStartDate,
    requestedCompletion: input.requestedCompletionDate,
    typing: {},
    extras: extrasOf(input, ORDER_ATTRIBUTES),
  };
}

function readReference(input: EntityRef, roleAttribute: string, role: string | undefined): Reference {
  const { id, href, name, '@referredType': referredType } = input;
  return {
    id,
    href,
    name,
    role,
    referredType,
    extras: extrasOf(input, ['id', 'href', 'name', '@referredType', roleAttribute]),
  };
}

const targetOf = ({ orderItem, id }: ServiceOrderItemRelationship): string =>
  orderItem?.itemId ?? orderItem?.id ?? id ?? '';

/** Nested items join the same list. `orderId` is given for a patch. */
function readItems(inputs: ServiceOrderItem[], orderId?: string): OrderItem[] {
  const read = new Map<OrderItem, { input: ServiceOrderItem; path: string }>();
  const visit = (list: ServiceOrderItem[], at: string, parentId?: string): void =>
    list.forEach((input, index) => {
      const path = `${at}serviceOrderItem[${index}]`;
      read.set(readItem(input, parentId, orderId !== undefined), { input, path });
      visit(input.serviceOrderItem ?? [], `${path}.`, input.id);
    });
  visit(inputs, '');
  if (read.size > MAX_ITEMS)
    throw new InvalidInput([
      { path: 'serviceOrderItem', message: `must have at most ${MAX_ITEMS} entries, nested ones included` },
    ]);

  const items = [...read.keys()];
  const ids = new Set(items.map(({ id }) => id));
  const violations = [...read].flatMap(([item, { input, path }]) =>
    faultsOf(item, input, ids, orderId).map((fault) => ({ ...fault, path: `${path}.${fault.path}` })),
  );
  const paths = {
    of: (item: OrderItem) => read.get(item)?.path ?? '',
    relationships: 'serviceOrderItem.serviceOrderItemRelationship',
  };
  checkItems(items, paths, violations);
  return items;
}

function readItem(input: ServiceOrderItem, parentId: string | undefined, isPatch: boolean): OrderItem {
  return {
    id: input.id,
    parentId,
    action: input.action,
    state: isPatch && input.state === 'cancelled' ? 'cancelled' : 'acknowledged',
    progress: 0,
    reliesOn: [...new Set(input.serviceOrderItemRelationship?.map(targetOf))],
    service: readService(input.service),
    messages: [],
    typing: {},
    extras: extrasOf(input, ITEM_ATTRIBUTES),
  };
}

function readService(input: Service): OrderedService {
  const { serviceSpecification: specification } = input;
  const { id = '', href, name, version } = specification ?? {};
  return {
    id: input.id?.trim() || undefined,
    name: input.name?.trim() || undefined,
    type: input.serviceType?.trim() || undefined,
    state: input.state,
    specification: {
      id: id.trim(),
      href,
      name,
      version,
      extras: specification && extrasOf(specification, ['id', 'href', 'name', 'version']),
    },
    characteristics: (input.serviceCharacteristic ?? []).map((each) => ({
      name: each.name,
      valueType: each.valueType,
      value: each.value,
      extras: extrasOf(each, ['name', 'valueType', 'value']),
    })),
    parties: (input.relatedParty ?? []).map((party) => readReference(party, 'role', party.role)),
    relationships: [],
    typing: {},
    extras: extrasOf(input, SERVICE_ATTRIBUTES),
  };
}

/** What the standard allows and Trunkline would otherwise get silently wrong. */
function faultsOf(
  item: OrderItem,
  input: ServiceOrderItem,
  itemIds: Set<string>,
  orderId: string | undefined,
): Violation[] {
  const faults: Violation[] = [];
  const refuse = (path: string, message: string): void => void faults.push({ path, message });
  const { state = 'active', specification, characteristics } = item.service;
  if ((input.quantity ?? 1) !== 1) refuse('quantity', 'must be 1; give each service an item of its own');
  if (item.action === 'add' && !specification.id)
    refuse('service.serviceSpecification', 'is required for add');
  if (creates(item) && state !== 'active' && state !== 'inactive')
    refuse('service.state', `must be active or inactive for ${item.action}; dryRun=true checks feasibility`);
  const names = characteristics.map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice) refuse('service.serviceCharacteristic', `has ${twice} twice`);
  input.serviceOrderItemRelationship?.forEach((relationship, index) => {
    const path = `serviceOrderItemRelationship[${index}].orderItem`;
    const other = relationship.orderItem?.serviceOrderId;
    if (other && other !== orderId)
      refuse(`${path}.serviceOrderId`, 'must be left out; an item can wait only for one of its own order');
    else if (!itemIds.has(targetOf(relationship)))
      refuse(`${path}.itemId`, 'must be the id of an item of this order');
  });
  return faults;
}
