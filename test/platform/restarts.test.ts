import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import { freePort } from '@trunkline/runtime';
import {
  firewallHoldings,
  holdings,
  item,
  orderEnd,
  ORDERS,
  runOrder,
  startListener,
  TestPlatform,
  until,
} from '@trunkline/testing';

let api, listener;
beforeEach(async () => {
  [api, listener] = await Promise.all([TestPlatform.start(), startListener()]);
  await api.post('/nbi/api/v4/hub', {
    callback: listener.url,
    query: 'eventType=ServiceOrderStateChangeNotification&serviceOrder.state=completed',
  });
});
afterEach(() => Promise.all([api.stop(), listener.close()]));

/** The first stack of each order hangs for a while, so that none can end before the test has acted. */
async function placeSlowOrders(count, delayMs) {
  await api.put('/sandbox/faults', [{ operation: 'createStack', nameContains: 'lan', delayMs }]);
  const answers = await Promise.all(
    Array.from({ length: count }, () => api.post(ORDERS, { orderItem: [item()] })),
  );
  expect(answers.map(({ status }) => status)).toEqual(Array(count).fill(201));
  await until(async () => (await api.get('/sandbox/stacks')).body.length > 0);
  return answers.map(({ body }) => body.id);
}

async function expectAllCompleted(ids) {
  await until(() => new Set(listener.events.map(({ event }) => event.id)).size === ids.length, 200_000);
  expect((await api.get(`${ORDERS}?state=completed&fields=id`)).body.map(({ id }) => id).sort()).toEqual(
    ids.toSorted(),
  );
  expect(await holdings(() => api)).toEqual(firewallHoldings(ids.length));
  expect((await api.get('/events/parked')).body).toEqual([]);
}

describe('acknowledged orders', () => {
  it('all complete, with no duplicate stack or name, after kill -9 with 200 in flight', async () => {
    const ids = await placeSlowOrders(200, 5000);
    await api.halt('SIGKILL');
    expect(listener.events).toEqual([]);
    await api.launch();
    // Once more, this time with the database, and while orders are at every stage.
    await until(() => listener.events.length > 10, 200_000);
    process.kill(api.database.pid, 'SIGKILL');
    await api.halt('SIGKILL');
    await api.launch();
    await expectAllCompleted(ids);
  }, 420_000);

  it('go on after SIGTERM, which stops the database too', async () => {
    const ids = await placeSlowOrders(10, 2000);
    expect([await api.halt(), existsSync(join(api.folder, 'postgres/postmaster.pid'))]).toEqual([0, false]);
    await api.launch();
    await expectAllCompleted(ids);
  });
});

describe('a data folder', () => {
  it('works on another port, with what was made before', async () => {
    const { id, orderItem } = await runOrder(api, item());
    await api.halt();
    const moved = await new TestPlatform(await freePort(), [], { TRUNKLINE_DATA_DIR: api.folder }).launch();
    try {
      expect((await orderEnd(moved, id)).state).toBe('completed');
      expect(
        (await runOrder(moved, item({ action: 'delete', serviceId: orderItem[0].service.id }))).state,
      ).toBe('completed');
      expect(await holdings(() => moved)).toEqual({});
    } finally {
      await moved.stop();
    }
  });
});
