import { type Fields, toText } from '@trunkline/runtime';
import type { Message, Order, OrderedService, OrderItem, Reference, Typing } from '../orders/order';
import type { OrderState } from '../orders/states';

/** This dialect has no states for a cancellation under way, and its clients take an unknown state for the end. */
const CANCELLING = ['assessingCancellation', 'pendingCancellation'];
export const shownState = (state: OrderState): OrderState =>
  CANCELLING.includes(state) ? 'inProgress' : state;
export const statesShownAs = (state: string): string[] =>
  state === 'inProgress' ? [state, ...CANCELLING] : [state];

/** This dialect sends what is not set as an explicit null. */
const withNulls = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? null]));

/** An empty list is not set. onapsdk crashes on an empty `relatedParty`. */
const listOf = <Item>(items: Item[], write: (item: Item) => Fields): Fields[] | null =>
  items.length > 0 ? items.map((item) => withNulls(write(item))) : null;

export function writeOrder(order: Order): Fields {
  return withNulls({
    ...summaryOf(order),
    priority: order.priority,
    description: order.description,
    category: order.category,
    requestedStartDate: order.requestedStart,
    requestedCompletionDate: order.requestedCompletion,
    expectedCompletionDate: null,
    startDate: order.startedAt,
    ...writeTyping(order.typing),
    relatedParty: listOf(order.parties, writeParty),
    orderRelationship: listOf(order.relationships, ({ role, id, href, referredType }) => ({
      type: role,
      id,
      href,
      '@referredType': referredType,
    })),
  });
}

export function summaryOf(order: Order): Fields {
  return withNulls({
    id: order.id,
    href: `serviceOrder/${order.id}`,
    externalId: order.externalId,
    state: shownState(order.state),
    orderDate: order.placedAt,
    completionDateTime: order.completedAt,
    orderItem: order.items.map(writeItem),
    orderMessage: listOf(order.messages, writeMessage),
  });
}

function writeItem(item: OrderItem): Fields {
  const itemMessages = item.messages.map((message) => withNulls(writeMessage(message)));
  return withNulls({
    id: item.id,
    action: item.action,
    state: shownState(item.state),
    percentProgress: String(item.progress),
    ...writeTyping(item.typing),
    orderItemRelationship: item.reliesOn.map((id) => ({ type: 'reliesOn', id })),
    service: writeService(item.service),
    // Clients read them under either name.
    orderItemMessage: itemMessages,
    orderMessage: itemMessages,
  });
}

function writeService(service: OrderedService): Fields {
  const { id, href, name, version } = service.specification;
  return withNulls({
    id: service.id,
    href: service.id && `service/${service.id}`,
    name: service.name,
    serviceType: service.type,
    serviceState: service.state,
    ...writeTyping(service.typing),
    serviceCharacteristic: listOf(service.characteristics, (each) => ({
      name: each.name,
      valueType: each.valueType,
      value: {
        serviceCharacteristicValue:
          each.value === undefined || each.value === null ? null : toText(each.value),
      },
    })),
    serviceRelationship: listOf(service.relationships, (each) => ({
      type: each.role,
      service: withNulls({ id: each.id, href: each.href }),
    })),
    relatedParty: listOf(service.parties, writeParty),
    serviceSpecification: withNulls({ id, href, name, version }),
  });
}

const writeParty = ({ id, href, role, name, referredType }: Reference): Fields => ({
  id,
  href,
  role,
  name,
  '@referredType': referredType,
});

const writeTyping = ({ type, baseType, schemaLocation }: Typing): Fields => ({
  '@type': type,
  '@baseType': baseType,
  '@schemaLocation': schemaLocation,
});

function writeMessage({ code, field, text, severity }: Message): Fields {
  return { code, field, messageInformation: text, severity, correctionRequired: severity === 'error' };
}
