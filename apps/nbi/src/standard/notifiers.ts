import { asRecord, type Fields, InvalidInput } from '@trunkline/runtime';
import type { Happening, Notifier } from '../hub/happening';
import type { Terms } from '../hub/subscription.entity';
import { satisfies } from '../search/criteria';
import { without } from './extras';
import { writeCancellation, writeOrder } from './order-writer';
import type { StandardApi } from './paths';
import { readCriteria } from './query';
import { writeService } from './service-writer';
import { writeSpecification } from './specification-writer';

function payloadOf(happening: Happening, origin: string): Fields {
  if ('cancellation' in happening)
    return { cancelServiceOrder: writeCancellation(happening.cancellation, origin) };
  if ('order' in happening) return { serviceOrder: writeOrder(happening.order, origin) };
  if ('service' in happening) {
    const ended = happening.kind === 'serviceDeleted' && { state: 'terminated' };
    return { service: { ...writeService(happening.service, origin), ...ended } };
  }
  if (!('specification' in happening)) return {};
  return { serviceSpecification: writeSpecification(happening.specification, origin, happening.extras) };
}

const criteriaOf = (terms: Terms) => readCriteria(without(terms, ['eventType']));

/** `neverSent` are types that the contract has, and for which nothing here is a cause. */
function notifierOf(eventTypes: Notifier['eventTypes'], neverSent: RegExp): Notifier {
  const known = Object.values(eventTypes);
  return {
    eventTypes,

    check(terms) {
      criteriaOf(terms);
      const unknown = terms.eventType?.find(
        (type) => !neverSent.test(type) && !known.some((each) => each.toLowerCase() === type.toLowerCase()),
      );
      if (unknown)
        throw new InvalidInput([
          { path: 'query', message: `has the eventType ${unknown}, which is not one of ${known.join(', ')}` },
        ]);
    },

    write(happening, { eventId, eventType, time }, { origin }) {
      const event = payloadOf(happening, origin);
      return {
        eventId,
        eventTime: time,
        eventType,
        correlationId:
          ('order' in happening ? happening.order.correlationId : undefined) ??
          asRecord(Object.values(event)[0]).id,
        event,
      };
    },

    /** A path may start at the event, at its payload, or at the entity in that. */
    matches(terms, notification) {
      const event = asRecord(notification.event);
      return satisfies(
        { ...asRecord(Object.values(event)[0]), ...event, ...notification },
        criteriaOf(terms),
      );
    },
  };
}

export const standardNotifiers: Record<StandardApi, Notifier> = {
  ordering: notifierOf(
    {
      orderCreated: 'ServiceOrderCreateEvent',
      orderState: 'ServiceOrderStateChangeEvent',
      orderChanged: 'ServiceOrderAttributeValueChangeEvent',
      orderDeleted: 'ServiceOrderDeleteEvent',
      jeopardy: 'ServiceOrderJeopardyEvent',
      cancellationCreated: 'CancelServiceOrderCreateEvent',
      cancellationState: 'CancelServiceOrderStateChangeEvent',
    },
    /^(ServiceOrderMilestone|(Cancel)?ServiceOrderInformationRequired)Event$/i,
  ),
  catalog: notifierOf(
    {
      specificationCreated: 'ServiceSpecificationCreateEvent',
      specificationChanged: 'ServiceSpecificationChangeEvent',
    },
    /^Service(SpecificationDelete|(Catalog|Category|Candidate)(Create|Change|Delete|Batch))Event$/i,
  ),
  inventory: notifierOf(
    {
      serviceCreated: 'ServiceCreateEvent',
      serviceChanged: 'ServiceAttributeValueChangeEvent',
      serviceState: 'ServiceStateChangeEvent',
      serviceDeleted: 'ServiceDeleteEvent',
    },
    /^$/,
  ),
};
