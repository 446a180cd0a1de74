import { setTimeout as sleep } from 'node:timers/promises';
import { closeConnections, RestClient } from '@trunkline/clients';
import { asRecord } from '@trunkline/runtime';
import {
  item,
  ORDERING,
  ORDERS,
  runStandard,
  serve,
  STANDARD_ORDERS,
  standardItem,
  TestPlatform,
  until,
} from '@trunkline/testing';
import pg from 'pg';
import { commitRate, median } from './baselines';
import { inTurn, medianMs, rateOf, report, whole } from './report';

const STORED = 100_000;
const CONNECTIONS = 10;
const CALLERS = 100;
const RUNS_DUE = `SELECT FROM nbi_jobs.job WHERE state < 'completed' AND start_after <= now() LIMIT 1`;

/** Copies of one completed order, spread over 100 customers, 10 categories and 100 days. One in 20 has failed. */
const COPY_ORDER = `
  INSERT INTO nbi.service_order (id, state, external_id, placed_at, document)
  SELECT copy ->> 'id', copy ->> 'state', copy ->> 'externalId', (copy ->> 'placedAt')::timestamptz, copy
  FROM nbi.service_order, generate_series(1, $2) n, LATERAL (
    SELECT jsonb_set(document, '{parties,0,id}', to_jsonb('customer-' || n % 100)) || jsonb_build_object(
      'id', lpad(to_hex(n), 24, '0'), 'externalId', 'bss-' || n, 'category', 'category-' || n % 10,
      'state', CASE n % 20 WHEN 0 THEN 'failed' ELSE 'completed' END,
      'placedAt', to_char(date '2026-01-01' + n / 1000, 'YYYY-MM-DD"T00:00:00.000Z"')) AS copy) made
  WHERE id = $1`;

const PAGES = [
  `${ORDERS}?state=failed&offset=20`,
  `${STANDARD_ORDERS}?state=completed`,
  `${STANDARD_ORDERS}?relatedParty.id=customer-7&offset=500`,
  `${STANDARD_ORDERS}?category=category-0&state=failed`,
  `${STANDARD_ORDERS}?orderDate.gte=2026-02-01&orderDate.lt=2026-02-08&sort=-orderDate`,
];

const platform = await TestPlatform.start();
const database = new pg.Client(platform.database.url);
try {
  await database.connect();
  const rest = new RestClient({ peer: 'Trunkline', url: new URL(platform.url) });
  const { id } = await runStandard(platform, standardItem(), {
    relatedParty: [{ id: 'first', role: 'customer' }],
  });
  await database.query(COPY_ORDER, [id, STORED - 1]);
  await database.query('VACUUM ANALYZE nbi.service_order');
  const pages = [];
  for (const path of PAGES) pages.push(await medianMs(100, () => rest.call('GET', `${path}&limit=100`)));
  const bareRead = await medianMs(100, () =>
    database.query('SELECT document FROM nbi.service_order ORDER BY position LIMIT 100'),
  );

  const delays: number[] = [];
  const listener = await serve((_request, body, response) => {
    delays.push(Date.now() - Date.parse(String(asRecord(JSON.parse(body.toString())).eventTime)));
    response.end();
  });
  const query = 'eventType=ServiceOrderStateChangeEvent';
  const hub = await rest.json<{ id: string }>('POST', `${ORDERING}/hub`, {
    body: { callback: listener.url, query },
  });
  await inTurn(50, () => runStandard(platform, standardItem()).then(() => sleep(50)));
  const eventMs = median(delays);
  await rest.call('DELETE', `${ORDERING}/hub/${hub.id}`);
  const barePost = await medianMs(100, () => fetch(listener.url, { method: 'POST', body: '{}' }));
  await listener.close();

  const floor = await commitRate(platform.database.url, CONNECTIONS, 3000);
  const place = (fields: object) => (): Promise<unknown> =>
    rest.call('POST', ORDERS, { body: { ...fields, orderItem: [item()] } });
  const later = { requestedStartDate: '2099-01-01' };
  await rateOf(CALLERS, 2000, place(later));
  const scheduled = await rateOf(CALLERS, 5000, place(later));
  await until(async () => (await database.query(RUNS_DUE)).rowCount === 0);
  // These start at once, so the same process builds the first while the rest arrive.
  const immediate = await rateOf(CALLERS, 5000, place({}));
  const shareOf = (rate: number): string => `${whole(rate)} (floor/${(floor / rate).toFixed(1)})`;

  report([
    [
      'Orders accepted a second, while earlier ones are being built',
      shareOf(immediate),
      'at least floor/10',
      `floor: ${whole(floor)} commits a second`,
    ],
    ['Orders for a later date accepted a second', shareOf(scheduled), '', ''],
    [
      'A filtered page of 100 among 100,000 orders',
      `${whole(Math.min(...pages))} to ${whole(Math.max(...pages))} ms (${pages.map(whole).join(', ')})`,
      'at most 30 ms',
      `100 rows through \`pg\`: ${bareRead.toFixed(1)} ms`,
    ],
    [
      'State change to event delivered',
      `${whole(eventMs)} ms`,
      'at most 50 ms',
      `one POST: ${barePost.toFixed(1)} ms`,
    ],
  ]);
} finally {
  await Promise.all([closeConnections(), database.end()]);
  await platform.stop();
}
