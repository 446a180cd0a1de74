import { RestClient } from '@trunkline/clients';
import { item, ORDERS, startListener, type TestPlatform } from '@trunkline/testing';

const ORDER_LIMIT_MS = 60_000;

/** Orders the example service as a BSS would, and learns of the outcome from the hub. */
export async function startOrderDriver(platform: TestPlatform) {
  const rest = new RestClient({ peer: 'Trunkline', url: new URL(platform.url) });
  const waiting = new Map<string, (state: string) => void>();
  const listener = await startListener(({ event }) => waiting.get(event.externalId)?.(event.state));
  const query =
    'eventType=ServiceOrderStateChangeNotification&serviceOrder.state=completed,failed,partial,rejected';
  await rest.call('POST', '/nbi/api/v4/hub', { body: { callback: listener.url, query } });
  let placed = 0;

  /** Resolves to the milliseconds from the POST to the `completed` event. */
  async function order(): Promise<number> {
    const externalId = String(++placed);
    const { promise: ended, resolve } = Promise.withResolvers<string>();
    const limit = setTimeout(resolve, ORDER_LIMIT_MS, 'not at all');
    waiting.set(externalId, resolve);
    const start = performance.now();
    await rest.call('POST', ORDERS, { body: { externalId, orderItem: [item()] } });
    const state = await ended;
    clearTimeout(limit);
    waiting.delete(externalId);
    if (state !== 'completed') throw new Error(`An order ended ${state}`);
    return performance.now() - start;
  }

  /** Resolves to completed orders a second, with this many in flight at any time. */
  async function load(orders: number, inFlight: number): Promise<number> {
    const start = performance.now();
    let left = orders;
    const client = async (): Promise<void> => {
      while (left-- > 0) await order();
    };
    await Promise.all(Array.from({ length: inFlight }, client));
    return (orders * 1000) / (performance.now() - start);
  }

  return { order, load, close: () => listener.close() };
}
