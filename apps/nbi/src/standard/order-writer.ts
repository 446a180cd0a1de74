import type { Fields } from '@trunkline/runtime';
import { isCause } from '../orders/messages';
import type {
  Cancellation,
  Characteristic,
  Message,
  Order,
  OrderedService,
  OrderItem,
  Reference,
  Typing,
} from '../orders/order';
import { conform } from './extras';
import { hrefOf } from './paths';
import type { Shape } from './query';
import { SERVICE_STATES } from './standard.dto';

/** An empty list is left out. */
export const listOf = <Item>(
  items: Item[] | undefined,
  write: (item: Item) => Fields,
): Fields[] | undefined => (items?.length ? items.map(write) : undefined);

const itemRef = (itemId: string): Fields => ({ id: itemId, itemId });

export function writeOrder(order: Order, origin: string): Fields {
  const href = hrefOf(origin, 'serviceOrder', order.id);
  const cancellation = order.cancellation?.failure ? undefined : order.cancellation;
  const children = Map.groupBy(order.items, ({ parentId }) => parentId);
  const writeItems = (parentId?: string): Fields[] | undefined =>
    listOf(children.get(parentId), (item) => ({
      ...writeItem(item, origin),
      serviceOrderItem: writeItems(item.id),
    }));
  const written = {
    id: order.id,
    href,
    ...writeTyping(order.typing, 'ServiceOrder'),
    state: order.state,
    externalId: order.externalId,
    priority: order.priority,
    description: order.description,
    category: order.category,
    orderDate: order.placedAt,
    requestedStartDate: order.requestedStart,
    requestedCompletionDate: order.requestedCompletion,
    startDate: order.startedAt,
    completionDate: order.completedAt,
    cancellationDate: cancellation?.effectiveAt,
    cancellationReason: cancellation?.reason,
    relatedParty: listOf(order.parties, (party) => writeReference(party, 'role')),
    orderRelationship: listOf(
      order.relationships.filter(({ id }) => id),
      (each) => writeReference({ ...each, role: each.role ?? 'related' }, 'relationshipType'),
    ),
    serviceOrderItem: writeItems(),
    ...writeMessages(order.messages),
    jeopardyAlert: listOf(order.jeopardies, ({ alertedAt, deadline, itemIds }) => ({
      id: deadline,
      name: 'requestedCompletionDate',
      jeopardyType: 'Critical',
      alertDate: alertedAt,
      message: `The order may not be complete by ${deadline}`,
      serviceOrderItem: itemIds.map(itemRef),
    })),
    ...order.extras,
  };
  return conform(written, href);
}

function writeItem(item: OrderItem, origin: string): Fields {
  return {
    id: item.id,
    ...writeTyping(item.typing),
    action: item.action,
    state: item.state,
    percentProgress: item.progress,
    service: writeService(item.service, origin),
    serviceOrderItemRelationship: listOf(item.reliesOn, (id) => ({
      relationshipType: 'dependency',
      orderItem: itemRef(id),
    })),
    ...writeMessages(item.messages),
    ...item.extras,
  };
}

function writeService(service: OrderedService, origin: string): Fields {
  const { id, href, name, version, extras } = service.specification;
  return {
    id: service.id,
    href: service.id && hrefOf(origin, 'service', service.id),
    ...writeTyping(service.typing),
    name: service.name,
    serviceType: service.type,
    // ONAP's dialect takes any text.
    state: SERVICE_STATES.find((state) => state.toLowerCase() === service.state?.toLowerCase()),
    serviceSpecification: id
      ? { id, href: href ?? hrefOf(origin, 'serviceSpecification', id), name, version, ...extras }
      : undefined,
    serviceCharacteristic: listOf(service.characteristics, writeCharacteristic),
    relatedParty: listOf(service.parties, (party) => writeReference(party, 'role')),
    serviceRelationship: listOf(service.relationships, (each) => ({
      relationshipType: each.role ?? 'related',
      service: { id: each.id, href: each.href },
    })),
    ...service.extras,
  };
}

export const writeCharacteristic = ({ name, valueType, value, extras }: Characteristic): Fields => ({
  name,
  valueType,
  value: value ?? '',
  ...extras,
});

function writeReference(
  { id, href, name, role, referredType, extras }: Reference,
  roleAttribute: string,
): Fields {
  return { id, href, name, [roleAttribute]: role, '@referredType': referredType, ...extras };
}

const writeTyping = ({ type, baseType, schemaLocation }: Typing, defaultType?: string): Fields => ({
  '@type': type ?? defaultType,
  '@baseType': baseType,
  '@schemaLocation': schemaLocation,
});

/** The standard has a place only for errors. */
function writeMessages(messages: Message[]): Fields {
  const { error, information } = Object.groupBy(messages, ({ severity }) => severity);
  // A standard client reads only `errorMessage`, so an error also carries the cause that follows it.
  const withCause = (message: Message): Fields => {
    const next = messages[messages.indexOf(message) + 1];
    return { ...writeMessage(message), ...(next && isCause(next) && { message: next.text }) };
  };
  return { errorMessage: listOf(error, withCause), informationMessage: listOf(information, writeMessage) };
}

function writeMessage({ code, field, text, time, itemId }: Message): Fields {
  return {
    code,
    reason: text,
    message: field ? `${field}: ${text}` : text,
    timestamp: time,
    serviceOrderItem: itemId === undefined ? undefined : [itemRef(itemId)],
  };
}

export function writeCancellation(cancellation: Cancellation, origin: string): Fields {
  const { id, orderId, state, failure } = cancellation;
  const href = hrefOf(origin, 'cancelServiceOrder', id);
  const written = {
    id,
    href,
    '@type': 'CancelServiceOrder',
    state,
    serviceOrder: {
      id: orderId,
      href: hrefOf(origin, 'serviceOrder', orderId),
      '@referredType': 'ServiceOrder',
    },
    cancellationReason: cancellation.reason,
    requestedCancellationDate: cancellation.requestedFor,
    effectiveCancellationDate: cancellation.effectiveAt,
    completionMessage: failure?.text ?? (state === 'done' ? 'The order is cancelled' : undefined),
    errorMessage: failure && writeMessage(failure),
    ...cancellation.extras,
  };
  return conform(written, href);
}

// Where the attributes that are written above are stored, for searching.

const same = (...names: string[]): Shape => Object.fromEntries(names.map((name) => [name, name]));
const REFERENCE: Shape = {
  ...same('id', 'href', 'name', 'role'),
  relationshipType: 'role',
  '@referredType': 'referredType',
};
const MESSAGE: Shape = { code: 'code', reason: 'text', timestamp: 'time' };
export const CHARACTERISTIC_SHAPE = same('name', 'valueType', 'value');

export const ORDER_SHAPE: Shape = {
  ...same('id', 'state', 'externalId', 'priority', 'description', 'category'),
  orderDate: 'placedAt',
  requestedStartDate: 'requestedStart',
  requestedCompletionDate: 'requestedCompletion',
  startDate: 'startedAt',
  completionDate: 'completedAt',
  cancellationDate: 'cancellation.effectiveAt',
  cancellationReason: 'cancellation.reason',
  relatedParty: ['parties', REFERENCE],
  orderRelationship: ['relationships', REFERENCE],
  errorMessage: ['messages', MESSAGE],
  jeopardyAlert: ['jeopardies', { id: 'deadline', alertDate: 'alertedAt' }],
  serviceOrderItem: [
    'items',
    {
      ...same('id', 'action', 'state'),
      percentProgress: 'progress',
      errorMessage: ['messages', MESSAGE],
      service: [
        'service',
        {
          ...same('id', 'name', 'state'),
          serviceType: 'type',
          serviceSpecification: ['specification', same('id', 'name', 'version')],
          serviceCharacteristic: ['characteristics', CHARACTERISTIC_SHAPE],
          relatedParty: ['parties', REFERENCE],
        },
      ],
    },
  ],
};

export const CANCELLATION_SHAPE: Shape = {
  ...same('id', 'state'),
  'serviceOrder.id': 'orderId',
  cancellationReason: 'reason',
  requestedCancellationDate: 'requestedFor',
  effectiveCancellationDate: 'effectiveAt',
  errorMessage: ['failure', MESSAGE],
};
