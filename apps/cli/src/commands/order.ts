import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { RestClient } from '@trunkline/clients';
import type { CatalogService } from '@trunkline/contracts';
import { DomainError } from '@trunkline/runtime';
import { type PlacedOrder, placeOrder, watchOrder } from '../remote/order-watch';
import { remoteAt } from '../remote/remote';

/** Unlike ONAP's API, this one builds all of a model that is not marked as macro, and checks the values. */
const STANDARD_ORDERS = '/tmf-api/serviceOrdering/v4/serviceOrder';

interface Options {
  service?: string;
  region?: string;
  set?: string[];
  wait?: boolean;
  url?: string;
}

export async function order(file: string | undefined, options: Options): Promise<void> {
  if (file === undefined ? !options.service : (options.service ?? options.region ?? options.set))
    throw new DomainError(
      'invalid',
      'Give either the file of an order, or --service with its --region and --set',
    );
  const remote = remoteAt(options.url);
  // A file is sent as it is: the platform reads any encoding, and its messages name the fault.
  const placed = await (file === undefined
    ? remote.json<PlacedOrder>('POST', STANDARD_ORDERS, { body: await orderFor(remote, options) })
    : placeOrder(remote, await (file === '-' ? buffer(process.stdin) : readFile(file))));
  console.log(`Order ${placed.id}: ${placed.state}`);
  if (options.wait && (await watchOrder(remote, placed.id)).state !== 'completed') process.exitCode = 1;
}

async function orderFor(remote: RestClient, { service, region, set = [] }: Options): Promise<object> {
  const serviceCharacteristic = [...set, ...(region ? [`cloudRegion=${region}`] : [])].map((entry) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(entry) ?? [];
    if (!name) throw new DomainError('invalid', `--set takes name=value, not ${entry}`);
    return { name, value };
  });
  const catalog =
    (await remote.find<CatalogService[]>('/sdc/v1/catalog/services?distributionStatus=DISTRIBUTED')) ?? [];
  const [newest] = catalog
    .filter(({ name, uuid }) => name === service || uuid === service)
    .sort((one, other) => other.version.localeCompare(one.version, 'en', { numeric: true }));
  if (!newest)
    throw new DomainError('invalid', `The catalog has no service ${service ?? ''} that can be ordered`);
  return {
    serviceOrderItem: [
      {
        id: '1',
        action: 'add',
        service: { serviceSpecification: { id: newest.uuid }, serviceCharacteristic },
      },
    ],
  };
}
