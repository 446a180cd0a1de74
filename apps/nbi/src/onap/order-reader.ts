import { findCycle, InvalidInput, isRecord, type Violation } from '@trunkline/runtime';
import { isObjectType, objectIn } from '../orders/characteristics';
import {
  creates,
  GENERIC_CUSTOMER,
  newId,
  type Order,
  type OrderItem,
  type Reference,
  type Typing,
} from '../orders/order';
import type { ItemInput, OrderInput, PartyInput } from './order.dto';

/** Turns ONAP's form of an order into the inner one. This is the first stage of validation, which needs no peer. */
export function readOrder(input: OrderInput): Order {
  const items = input.orderItem.map(readItem);
  const violations = violationsIn(items);
  if (violations.length > 0) throw new InvalidInput(violations);

  const parties = (input.relatedParty ?? []).map(readParty);
  const customer = input.relatedParty?.find(({ role }) => role.toLowerCase() === 'onapcustomer');
  return {
    id: newId(),
    state: 'acknowledged',
    externalId: input.externalId,
    priority: input.priority,
    description: input.description,
    category: input.category,
    customer: customer ? { id: customer.id, name: customer.name || customer.id } : GENERIC_CUSTOMER,
    parties,
    relationships: (input.orderRelationship ?? []).map((each) => ({
      id: each.id,
      href: each.href,
      role: each.type,
      referredType: each['@referredType'] ?? each.referredType,
    })),
    placedAt: new Date().toISOString(),
    requestedStart: input.requestedStartDate,
    requestedCompletion: input.requestedCompletionDate,
    items,
    messages: [],
    typing: readTyping(input),
  };
}

function readItem(input: ItemInput): OrderItem {
  const { service } = input;
  const { id, href, name, version } = service.serviceSpecification;
  return {
    id: input.id,
    action: input.action ?? 'add',
    state: 'acknowledged',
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

function violationsIn(items: OrderItem[]): Violation[] {
  const violations: Violation[] = [];
  items.forEach((item, index) => {
    const refuse = (field: string, message: string): void =>
      void violations.push({ path: `orderItem[${index}].${field}`, message });
    const earlier = items.slice(0, index);
    const { id, name, characteristics } = item.service;
    if (earlier.some((other) => other.id === item.id)) refuse('id', `${item.id} is used by another item`);
    if (item.action !== 'add' && !id)
      refuse('service.id', 'one of orderItem action is not add : serviceOrderItem.service.id is mandatory');
    if (name && creates(item) && earlier.some((other) => creates(other) && other.service.name === name)) {
      refuse('service.name', `${name} is used by another item`);
    }
    characteristics.forEach((each, position) => {
      if (isObjectType(each) && !objectIn(each))
        refuse(
          `service.serviceCharacteristic[${position}].value`,
          'must hold a JSON object, as its valueType says',
        );
    });
  });
  const cycle = findCycle(new Map(items.map(({ id, reliesOn }) => [id, reliesOn])));
  if (cycle)
    violations.push({
      path: 'orderItem.orderItemRelationship',
      message: `forms a dependency cycle: ${cycle.join(' -> ')}`,
    });
  return violations;
}
