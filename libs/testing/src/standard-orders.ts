import { asList, asRecord, type Fields } from '@trunkline/runtime';
import type { Api } from './api';
import { accepted, EDGE_FIREWALL, type ItemOptions } from './orders';
import { until } from './until';

export const ORDERING = '/tmf-api/serviceOrdering/v4';
export const CATALOG = '/tmf-api/serviceCatalogManagement/v4';
export const INVENTORY = '/tmf-api/serviceInventory/v4';
export const STANDARD_ORDERS = `${ORDERING}/serviceOrder`;

const FINAL_STATES = ['completed', 'partial', 'failed', 'rejected', 'cancelled'];

/** Only an add names its specification unasked. `service` is merged into the item's service. */
export function standardItem({
  id = '1',
  action = 'add',
  specification = action === 'add' ? EDGE_FIREWALL : undefined,
  serviceId,
  name,
  reliesOn = [],
  values = {},
  service,
}: ItemOptions & { service?: Fields } = {}): Fields {
  return {
    id,
    action,
    serviceOrderItemRelationship: reliesOn.map((itemId) => ({
      relationshipType: 'dependency',
      orderItem: { itemId },
    })),
    service: {
      id: serviceId,
      name,
      serviceSpecification: specification && { id: specification },
      serviceCharacteristic: Object.entries(values).map(([key, value]) => ({ name: key, value })),
      ...service,
    },
  };
}

/** Resolves to the order's id. */
export async function placeStandard(api: Api, items: Fields | Fields[], rest: Fields = {}): Promise<string> {
  return String(accepted(await api.post(STANDARD_ORDERS, { ...rest, serviceOrderItem: asList(items) })).id);
}

export function standardOrderEnd(api: Api, id: string): Promise<Fields> {
  return until(async () => {
    const order = accepted(await api.get(`${STANDARD_ORDERS}/${id}`));
    return FINAL_STATES.includes(String(order.state)) && order;
  });
}

export async function runStandard(api: Api, items: Fields | Fields[], rest?: Fields): Promise<Fields> {
  return standardOrderEnd(api, await placeStandard(api, items, rest));
}

/** The order's state, then each item's with the codes of its errors. */
export function outcomeOf(order: Fields): unknown[] {
  const items = asList(order.serviceOrderItem).map(asRecord);
  const codesOf = ({ errorMessage }: Fields): unknown[] =>
    asList(errorMessage).map((each) => asRecord(each).code);
  return [order.state, ...items.map((item) => [item.state, ...codesOf(item)].join(' '))];
}

export function stackNamed(api: Api, part: string): Promise<unknown> {
  return until(async () =>
    asList((await api.get('/sandbox/stacks')).body).find((stack) =>
      String(asRecord(stack).name).includes(part),
    ),
  );
}
