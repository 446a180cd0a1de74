import { setTimeout as sleep } from 'node:timers/promises';
import { closeConnections } from '@trunkline/clients';
import { TestPlatform } from '@trunkline/testing';
import { bareNode, commitRate, median } from './baselines';
import { startOrderDriver } from './order-driver';
import { inTurn, report, rssMegabytes, whole } from './report';

const IDLE_MS = 10_000;
const IN_FLIGHT = 100;

const platform = await TestPlatform.start();
try {
  const node = bareNode();
  const starts = await inTurn(5, async () => {
    await platform.halt();
    const start = performance.now();
    await platform.launch();
    return performance.now() - start;
  });
  await sleep(IDLE_MS);
  const idleRss = rssMegabytes(platform.pid);

  const driver = await startOrderDriver(platform);
  const latencies = await inTurn(50, () => sleep(100).then(driver.order));
  await driver.load(300, IN_FLIGHT);
  const rounds = await inTurn(3, async () => ({
    serial: await commitRate(platform.database.url, 1, 2000),
    parallel: await commitRate(platform.database.url, 10, 2000),
    orders: await driver.load(600, IN_FLIGHT),
  }));
  const busyRss = rssMegabytes(platform.pid);
  await driver.close();
  await sleep(6 * IDLE_MS);

  const [serial = 0, parallel = 0, orders = 0] = (['serial', 'parallel', 'orders'] as const).map((key) =>
    median(rounds.map((round) => round[key])),
  );
  const floor = Math.max(serial, parallel);
  report([
    [
      'POST to `completed` event, idle',
      `${whole(median(latencies))} ms`,
      'at most 250 ms',
      `one commit: ${(1000 / serial).toFixed(2)} ms`,
    ],
    [
      'Completed orders a second',
      `${orders.toFixed(1)} (floor/${whole(floor / orders)})`,
      `at least floor/250 = ${(floor / 250).toFixed(1)}`,
      `commits a second: ${whole(serial)} on 1 connection, ${whole(parallel)} on 10`,
    ],
    [
      'Warm start to ready',
      `${(median(starts) / 1000).toFixed(1)} s`,
      'at most 5 s',
      `bare Node: ${(node.startMs / 1000).toFixed(2)} s`,
    ],
    [
      'RSS of the Node process, idle',
      `${whole(idleRss)} MB`,
      'at most 300 MB',
      `bare Node: ${whole(node.rssMegabytes)} MB`,
    ],
    ['RSS under load', `${whole(busyRss)} MB`, '', ''],
    ['RSS a minute after the load', `${whole(rssMegabytes(platform.pid))} MB`, '', ''],
  ]);
} finally {
  await closeConnections();
  await platform.stop();
}
