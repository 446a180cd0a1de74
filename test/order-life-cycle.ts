import { expect } from '@jest/globals';
import { asList, asRecord, type Fields } from '@trunkline/runtime';
import {
  type Api,
  firewallHoldings,
  holdings,
  item,
  ORDER_EVENTS,
  runOrder,
  startListener,
  until,
} from '@trunkline/testing';

const firstItem = (order: Fields): Fields => asRecord(asList(order.orderItem)[0]);

/** The main job, however the apps are deployed: an order builds a service, another removes it, a failure rolls back. */
export async function expectOrderLifeCycle(api: (app: string) => Api): Promise<void> {
  const listener = await startListener();
  const heard = async (order: Fields): Promise<string[]> => {
    const states = (): string[] =>
      listener.events
        .filter(({ eventType, event }) => event.id === order.id && !eventType.includes('Item'))
        .map(({ event }) => event.state);
    await until(() => states().includes(String(order.state)));
    return states();
  };
  const subscription = await api('nbi').post('/nbi/api/v4/hub', {
    callback: listener.url,
    query: ORDER_EVENTS,
  });
  try {
    const added = await runOrder(api('nbi'), item());
    expect(await heard(added)).toEqual(['acknowledged', 'inProgress', 'completed']);
    expect(await holdings(api)).toEqual(firewallHoldings(1));

    const deleted = await runOrder(
      api('nbi'),
      item({ action: 'delete', serviceId: String(asRecord(firstItem(added).service).id) }),
    );
    expect(await heard(deleted)).toEqual(['acknowledged', 'inProgress', 'completed']);
    expect(await holdings(api)).toEqual({});

    await api('sandbox').put('/sandbox/faults', [
      { operation: 'createStack', nameContains: 'inspector', times: 1, fail: 'permanent' },
    ]);
    const failed = await runOrder(api('nbi'), item());
    expect(await heard(failed)).toEqual(['acknowledged', 'inProgress', 'failed']);
    expect(JSON.stringify(failed.orderMessage)).toMatch(
      /CreateVfModuleBB failed .* told to fail createStack/,
    );
    expect(await holdings(api)).toEqual({});

    // NBI never had to ask SO, so it was events that ended these orders.
    const metrics = String((await api('so').get('/metrics')).body);
    expect([metrics.includes('/serviceInstances'), metrics.includes('/orchestrationRequests')]).toEqual([
      true,
      false,
    ]);
  } finally {
    await api('nbi').delete(`/nbi/api/v4/hub/${String(asRecord(subscription.body).id)}`);
    await listener.close();
  }
}
