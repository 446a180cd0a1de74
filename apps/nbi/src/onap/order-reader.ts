import { type Fields, isRecord } from '@trunkline/runtime';
import { type Amendment, namedIn } from '../control/amendment';
import { checkItems } from '../orders/item-rules';
import {
  customerAmong,
  newOrder,
  type Order,
  type OrderAttributes,
  type OrderItem,
  type Reference,
  type Typing,
} from '../orders/order';
import type { ItemInput, OrderAttributesInput, OrderInput, OrderPatch, PartyInput } from './order.dto';

export const readOrder = (input: OrderInput): Order =>
  newOrder(readAttributes(input), readItems(input.orderItem, false));

export const readAmendment = (input: OrderPatch, body: Fields): Amendment => ({
  attributes: namedIn(body, readAttributes(input)),
  items: input.orderItem && readItems(input.orderItem, true),
  state: input.state,
  cancellation: { reason: input.cancellationReason },
});

function readAttributes(input: OrderAttributesInput): OrderAttributes {
  const parties = (input.relatedParty ?? []).map(readParty);
  return {
    externalId: input.externalId,
    priority: input.priority,
    description: input.description,
    category: input.category,
    customer: customerAmong(parties, ['onapcustomer']),
    parties,
    relationships: (input.orderRelationship ?? []).map((each) => ({
      id: each.id,
      href: each.href,
      role: each.type,
      referredType: each['@referredType'] ?? each.referredType,
    })),
    requestedStart: input.requestedStartDate,
    requestedCompletion: input.requestedCompletionDate,
    typing: readTyping(input),
  };
}

function readItems(inputs: ItemInput[], isPatch: boolean): OrderItem[] {
  const items = inputs.map((input) => readItem(input, isPatch));
  checkItems(items, {
    of: (item) => `orderItem[${items.indexOf(item)}]`,
    relationships: 'orderItem.orderItemRelationship',
  });
  return items;
}

function readItem(input: ItemInput, isPatch: boolean): OrderItem {
  const { service } = input;
  const { id, href, name, version } = service.serviceSpecification;
  return {
    id: input.id,
    action: input.action ?? 'add',
    state: isPatch && input.state === 'cancelled' ? 'cancelled' : 'acknowledged',
    progress: 0,
    reliesOn: [...new Set(input.orderItemRelationship?.map((relationship) => relationship.id))],
    messages: [],
    typing: readTyping(input),
    service: {
      id: service.id?.trim() || undefined,
      name: service.name?.trim() || undefined,
      type: service.serviceType?.trim() || undefined,
      state: service.serviceState,
      specification: { id: id.trim(), href, name, version },
      characteristics: (service.serviceCharacteristic ?? []).map((each) => ({
        name: each.name,
        valueType: each.valueType,
        value:
          isRecord(each.value) && 'serviceCharacteristicValue' in each.value
            ? each.value.serviceCharacteristicValue
            : each.value,
      })),
      parties: (service.relatedParty ?? []).map(readParty),
      relationships: (service.serviceRelationship ?? []).map((each) => ({
        role: each.type,
        id: each.service?.id,
        href: each.service?.href,
      })),
      typing: readTyping(service),
    },
  };
}

function readParty(party: PartyInput): Reference {
  return {
    id: party.id,
    role: party.role,
    name: party.name,
    href: party.href,
    referredType: party['@referredType'] ?? party.referredType,
  };
}

function readTyping(input: Partial<Record<'@type' | '@baseType' | '@schemaLocation', string>>): Typing {
  return { type: input['@type'], baseType: input['@baseType'], schemaLocation: input['@schemaLocation'] };
}
