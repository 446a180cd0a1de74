import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RestClient } from '@trunkline/clients';
import { DomainError, Environment, freePort } from '@trunkline/runtime';
import { exampleOrder } from '../installation';
import { APPS } from '../platform/apps';
import { Platform } from '../platform/platform';
import { stopSignal } from '../platform/signals';
import { inventoryOf } from '../remote/inventory-view';
import { placeOrder, watchOrder } from '../remote/order-watch';
import { remoteAt } from '../remote/remote';

export async function demo(): Promise<void> {
  const interrupted = stopSignal().then(() =>
    Promise.reject(new DomainError('conflict', 'The demo was interrupted')),
  );
  const folder = await mkdtemp(join(tmpdir(), 'trunkline-demo-'));
  // None of the caller's settings count, so that the demo cannot touch a real database or cloud.
  const environment = new Environment({
    TRUNKLINE_DATA_DIR: folder,
    TRUNKLINE_PORT: String(await freePort()),
    TRUNKLINE_LOG_LEVEL: 'warn',
  });
  const platform = new Platform(environment, APPS);
  console.log('Starting Trunkline on a temporary folder. Its cloud is the sandbox, which deploys nothing.');
  try {
    await Promise.race([
      interrupted,
      platform.start().then(() => tour(remoteAt(platform.settings.localUrl))),
    ]);
  } finally {
    await platform.stop();
    await rm(folder, { recursive: true, force: true });
  }
}

async function tour(remote: RestClient): Promise<void> {
  const complete = async (body: object): Promise<string> => {
    const { state, orderItem } = await watchOrder(remote, (await placeOrder(remote, body)).id);
    if (state !== 'completed') throw new DomainError('conflict', `The order ended as ${state}`);
    return orderItem[0]?.service.id ?? '';
  };
  const order = exampleOrder();
  console.log('\nOrdering the example edge-firewall: a network, and a VNF of two modules.');
  const id = await complete(order);
  console.log(['\nThe inventory:', ...(await inventoryOf(remote, id))].join('\n'));

  console.log('\nDeleting it again.');
  await complete({
    orderItem: [{ id: '1', action: 'delete', service: { ...order.orderItem[0].service, id } }],
  });
  const left =
    (await inventoryOf(remote, id)).length + (await remote.json<unknown[]>('GET', '/sandbox/stacks')).length;
  if (left > 0) throw new DomainError('conflict', `${left} stacks or inventory nodes were left behind`);
  console.log(
    '\nThe service has left the inventory, and no stack remains. To keep a platform running: trunkline up',
  );
}
