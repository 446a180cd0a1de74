import { asList, asRecord, type Fields } from '@trunkline/runtime';
import type { KnownService } from '../inventory/service.repository';
import { conform, without } from './extras';
import { CHARACTERISTIC_SHAPE, listOf, writeCharacteristic } from './order-writer';
import { hrefOf } from './paths';
import type { Shape } from './query';

/** These stay on the order: the inventory's contract asks more of them than the order's, or the inventory knows better. */
const ONLY_ON_ORDERS = [
  'note',
  'feature',
  'supportingService',
  'supportingResource',
  'serviceOrderItem',
  'hasStarted',
  'startDate',
];

export function writeService(service: KnownService, origin: string): Fields {
  const { id, modelId, cloud, extras = {} } = service;
  const href = hrefOf(origin, 'service', id);
  const relationships = asList(extras.serviceRelationship)
    .map(asRecord)
    .filter((each) => asRecord(each.service).id);
  const written = {
    id,
    href,
    '@type': 'Service',
    name: service.name,
    description: service.description,
    serviceType: service.type,
    state: service.state,
    startDate: service.startedAt,
    serviceSpecification: modelId
      ? { id: modelId, href: hrefOf(origin, 'serviceSpecification', modelId) }
      : undefined,
    relatedParty: [{ id: service.customerId, role: 'customer', '@referredType': 'Customer' }],
    serviceCharacteristic: (service.characteristics ?? []).map(writeCharacteristic),
    place: cloud && [
      {
        id: `${cloud.cloudOwner}/${cloud.regionId}/${cloud.tenantId}`,
        name: cloud.regionId,
        role: 'cloudRegion',
      },
    ],
    supportingResource: service.resources.map((resource) => ({
      id: resource.id,
      href: hrefOf(origin, 'resource', resource.id),
      name: resource.name,
      '@referredType': resource.type,
    })),
    serviceOrderItem: listOf(service.items, ({ orderId, itemId, action }) => ({
      serviceOrderId: orderId,
      serviceOrderHref: hrefOf(origin, 'serviceOrder', orderId),
      itemId,
      itemAction: action,
    })),
    ...without(extras, ONLY_ON_ORDERS),
    serviceRelationship: listOf(relationships, (each) => {
      const other = String(asRecord(each.service).id);
      return { ...each, service: { id: other, href: hrefOf(origin, 'service', other) } };
    }),
  };
  return conform(written, href);
}

export const SERVICE_SHAPE: Shape = {
  id: 'id',
  name: 'name',
  state: 'state',
  serviceType: 'type',
  startDate: 'startedAt',
  'serviceSpecification.id': 'modelId',
  'serviceSpecification.name': 'type',
  'relatedParty.id': 'customerId',
  'place.name': 'cloud.regionId',
  serviceCharacteristic: ['characteristics', CHARACTERISTIC_SHAPE],
  supportingResource: ['resources', { id: 'id', name: 'name', '@referredType': 'type' }],
  serviceOrderItem: ['items', { serviceOrderId: 'orderId', itemId: 'itemId', itemAction: 'action' }],
};
