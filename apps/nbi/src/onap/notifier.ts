import { asList, asRecord, asText, type Fields, InvalidInput } from '@trunkline/runtime';
import type { Happening, Notifier, ServiceEvent } from '../hub/happening';
import { allows } from '../hub/hub-query';
import { shownState, summaryOf } from './order-writer';

const EVENT_TYPES = {
  orderCreated: 'ServiceOrderCreationNotification',
  orderState: 'ServiceOrderStateChangeNotification',
  itemState: 'ServiceOrderItemStateChangeNotification',
  serviceCreated: 'ServiceCreationNotification',
  serviceUpdated: 'ServiceAttributeValueChangeNotification',
  serviceDeleted: 'ServiceRemoveNotification',
  distributed: 'SdcDistributionNotification',
};

export const onapNotifier: Notifier = {
  eventTypes: EVENT_TYPES,

  check({ eventType }) {
    const message = `needs an eventType, such as eventType=${EVENT_TYPES.orderState}`;
    if (!eventType) throw new InvalidInput([{ path: 'query', message }]);
  },

  write(happening, { eventId, eventType, time }) {
    const event = eventOf(happening);
    return event && { eventId, eventDate: time, eventType, event };
  },

  matches(terms, { eventType, event }) {
    const { state, orderItem } = asRecord(event);
    const itemState = asText(asRecord(asList(orderItem)[0]).state);
    return (
      (eventType !== EVENT_TYPES.orderState || allows(terms, 'serviceOrder.state', asText(state))) &&
      (eventType !== EVENT_TYPES.itemState || allows(terms, 'serviceOrder.serviceOrderItem.state', itemState))
    );
  },
};

function eventOf(happening: Happening): object | undefined {
  if ('service' in happening) return writeService(happening);
  if ('notification' in happening) return happening.notification;
  if (!('order' in happening)) return undefined;
  const { order } = happening;
  const state = happening.kind === 'itemState' ? (order.items[0]?.state ?? order.state) : order.state;
  return 'from' in happening && shownState(happening.from) === shownState(state)
    ? undefined
    : summaryOf(order);
}

function writeService({ service: { id, name, status, customerId }, customerName }: ServiceEvent): Fields {
  return {
    id,
    href: `service/${id}`,
    name: name ?? null,
    type: 'service-instance',
    state: status ?? null,
    relatedParty: { id: customerId, name: customerName ?? customerId, role: 'ONAPcustomer' },
  };
}
