import { writeZip } from '@trunkline/archive';
import { asList, asRecord, type Fields } from '@trunkline/runtime';
import type { Answer, Api } from './api';
import { until } from './until';

export const ORDERS = '/nbi/api/v4/serviceOrder';
export const EDGE_FIREWALL = '0b6f3c52-7d1e-4a89-b3c4-5e2f9a1d7c01';
export const LOG_STORE = '0b6f3c52-7d1e-4a89-b3c4-5e2f9a1d7c02';
export const ORDER_EVENTS =
  'eventType=ServiceOrderCreationNotification,ServiceOrderStateChangeNotification,ServiceOrderItemStateChangeNotification';

export interface ItemOptions {
  id?: string;
  action?: string;
  specification?: string;
  serviceId?: string;
  name?: string;
  reliesOn?: string[];
  values?: Fields;
}

export function item({
  id = '1',
  action = 'add',
  specification = EDGE_FIREWALL,
  serviceId,
  name,
  reliesOn = [],
  values = {},
}: ItemOptions = {}): Fields {
  const serviceCharacteristic = Object.entries(values).map(([key, value]) => ({
    name: key,
    value: { serviceCharacteristicValue: value },
  }));
  return {
    id,
    action,
    orderItemRelationship: reliesOn.map((other) => ({ type: 'reliesOn', id: other })),
    service: { id: serviceId, name, serviceSpecification: { id: specification }, serviceCharacteristic },
  };
}

export function accepted({ status, body }: Answer): Fields {
  if (status >= 300)
    throw new Error(
      `Refused with ${status}: ${Buffer.isBuffer(body) ? body.toString() : JSON.stringify(body)}`,
    );
  return asRecord(body);
}

export function orderEnd(api: Api, id: string, limitMs?: number): Promise<Fields> {
  return until(async () => {
    const order = accepted(await api.get(`${ORDERS}/${id}`));
    return order.state !== 'acknowledged' && order.state !== 'inProgress' && order;
  }, limitMs);
}

/** Places an order of these items, and resolves to it once it has ended. */
export async function runOrder(api: Api, items: Fields | Fields[], rest: Fields = {}): Promise<Fields> {
  return orderEnd(api, String(accepted(await api.post(ORDERS, { ...rest, orderItem: asList(items) })).id));
}

/** Resolves to an SO request, in the `detail` format, once it has ended. */
export async function requestEnd(api: Api, answer: Answer): Promise<Fields> {
  const { requestId } = asRecord(accepted(answer).requestReferences);
  return until(async () => {
    const { request } = accepted(
      await api.get(`/onap/so/infra/orchestrationRequests/v7/${String(requestId)}?format=detail`),
    );
    return asRecord(request).finishTime !== undefined && asRecord(request);
  });
}

export function zipFiles(files: Record<string, string | Buffer>): Promise<Buffer> {
  return writeZip(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]));
}

export async function onboard(api: Api, files: Record<string, string> | Buffer): Promise<Fields> {
  return accepted(
    await api.post('/sdc/v1/catalog/packages', Buffer.isBuffer(files) ? files : await zipFiles(files)),
  );
}

const INSTANCE_TYPES = [
  'service-instance',
  'l3-network',
  'subnet',
  'generic-vnf',
  'vf-module',
  'volume-group',
  'vserver',
  'k8s-resource',
];

/** How much of each kind is held for services, in the cloud, naming, SDNC and A&AI. Kinds with none are left out. */
export async function holdings(api: (app: string) => Api): Promise<Record<string, number>> {
  const read = async (app: string, path: string): Promise<unknown> => {
    const answer = await api(app).get(path);
    if (answer.status !== 404 || app === 'sandbox' || app === 'naming') accepted(answer);
    return answer.body;
  };
  const counts: Record<string, number> = {
    stacks: asList(await read('sandbox', '/sandbox/stacks')).length,
    names: asList(asRecord(await read('naming', '/web/service/v1/names?limit=100000')).elements).length,
    topologies: asList(
      asRecord(asRecord(await read('sdnc', '/restconf/config/GENERIC-RESOURCE-API:services')).services)
        .service,
    ).length,
  };
  for (const type of INSTANCE_TYPES) {
    const { results } = asRecord(await read('aai', `/aai/v27/nodes/${type}s?format=count`));
    counts[type] = Number(asRecord(asList(results)[0])[type] ?? 0);
  }
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}

/** What one edge-firewall service holds, times a number of them. */
export function firewallHoldings(services: number): Record<string, number> {
  const one = {
    stacks: 3,
    names: 5,
    topologies: 1,
    'service-instance': 1,
    'l3-network': 1,
    subnet: 1,
    'generic-vnf': 1,
    'vf-module': 2,
    vserver: 2,
  };
  return Object.fromEntries(Object.entries(one).map(([kind, count]) => [kind, count * services]));
}
