import { randomInt, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readZip, writeZip } from '@trunkline/archive';
import { closeConnections, RestClient } from '@trunkline/clients';
import { TestPlatform } from '@trunkline/testing';
import pg from 'pg';
import { commitRate, median } from './baselines';
import { inTurn, medianMs, rateOf, report, whole } from './report';

const VNFS = 500_000;
const CONNECTIONS = 10;
const BASE = '/aai/v27/network/generic-vnfs';
const CSAR = join(
  process.env.TRUNKLINE_REFERENCE_DIR ?? '../shared/reference',
  'sdc/csar/service-AdiodVmxVpeBvService-csar.csar',
);

/** Each VNF is related to a pserver of its own. The index by name is built by the next start. */
const FILL = `
  INSERT INTO aai.node
  SELECT 10000000 + 2 * n, 'generic-vnf', '/network/generic-vnfs/generic-vnf/v' || n, NULL::bigint, NULL::bigint, 1, jsonb_build_object(
    'vnf-id', 'v' || n, 'vnf-name', 'name-' || n, 'vnf-type', 'router', 'prov-status', 'PROV', 'orchestration-status', 'Active',
    'in-maint', false, 'is-closed-loop-disabled', false) FROM generate_series(1, ${VNFS}) n
  UNION ALL
  SELECT 10000001 + 2 * n, 'pserver', '/cloud-infrastructure/pservers/pserver/p' || n, NULL, NULL, 1,
    jsonb_build_object('hostname', 'p' || n, 'in-maint', false) FROM generate_series(1, ${VNFS}) n;
  INSERT INTO aai.edge SELECT 10000000 + 2 * n, 10000001 + 2 * n, 'tosca.relationships.HostedOn' FROM generate_series(1, ${VNFS}) n;
  DELETE FROM aai.indexed`;

async function onDatabase<Result>(work: (client: pg.Client) => Promise<Result>): Promise<Result> {
  const client = new pg.Client(platform.database.url);
  await client.connect();
  return work(client).finally(() => client.end());
}

/** The package with every UUID replaced, so that nothing of it is known yet. */
async function unseen(bytes: Buffer): Promise<Buffer> {
  const mark = randomUUID().slice(0, 8);
  const files = [...(await readZip(bytes))].map(([path, content]): [string, Buffer] => [
    path,
    path.endsWith('.yml')
      ? Buffer.from(content.toString().replace(/[\da-f]{8}(?=(-[\da-f]{4}){3}-)/g, mark))
      : content,
  ]);
  return writeZip(files);
}

const csar = readFileSync(CSAR);
const platform = await TestPlatform.start();
try {
  await onDatabase((client) => client.query(FILL));
  await platform.halt();
  await platform.launch();
  await onDatabase((client) => client.query('VACUUM ANALYZE').then(() => client.query('CHECKPOINT')));
  const rest = new RestClient({
    peer: 'Trunkline',
    url: new URL(platform.url),
    headers: { 'x-fromappid': 'bench', 'x-transactionid': 'bench' },
  });
  const any = (): number => randomInt(1, VNFS);

  const byKey = await medianMs(2000, () => rest.call('GET', `${BASE}/generic-vnf/v${any()}`));
  const byName = await medianMs(2000, () => rest.call('GET', `${BASE}?vnf-name=name-${any()}`));
  const pages = [];
  for (const index of [1, VNFS / 200, VNFS / 100])
    pages.push(await medianMs(50, () => rest.call('GET', `${BASE}?resultIndex=${index}&resultSize=100`)));
  const filtered = await medianMs(5, () =>
    rest.call('GET', `${BASE}?prov-status=PROV&resultIndex=2500&resultSize=100`),
  );
  const [bareRow, barePage] = await onDatabase(async (client) => [
    await medianMs(2000, () =>
      client.query('SELECT * FROM aai.node WHERE uri = $1', [`/network/generic-vnfs/generic-vnf/v${any()}`]),
    ),
    await medianMs(5, () =>
      client.query(
        `SELECT * FROM aai.node WHERE type = 'generic-vnf' ORDER BY id LIMIT 100 OFFSET ${VNFS - 100}`,
      ),
    ),
  ]);

  const write = (): Promise<unknown> =>
    rest.call('PUT', `${BASE}/generic-vnf/${randomUUID()}`, {
      body: { 'vnf-type': 'router', 'vnf-name': randomUUID() },
    });
  await rateOf(CONNECTIONS, 2000, write);
  const rounds = await inTurn(3, async () => ({
    floor: await commitRate(platform.database.url, CONNECTIONS, 2000),
    writes: await rateOf(CONNECTIONS, 3000, write),
  }));
  const [floor, writes] = [
    median(rounds.map((each) => each.floor)),
    median(rounds.map((each) => each.writes)),
  ];

  const packages = await inTurn(12, () => unseen(csar));
  const onboarding = await medianMs(10, () =>
    rest.call('POST', '/sdc/v1/catalog/packages', { body: packages.pop() }),
  );
  const unzip = await medianMs(10, () => readZip(csar));

  report([
    [
      'Read by key',
      `${byKey.toFixed(1)} ms`,
      'at most 3 ms',
      `one row through \`pg\`: ${bareRow.toFixed(2)} ms`,
    ],
    ['Read by name', `${byName.toFixed(1)} ms`, 'at most 3 ms', ''],
    [
      'First, middle and last page of 100, with totals',
      `${pages.map(whole).join(', ')} ms`,
      'at most 50 ms',
      `last page by \`OFFSET\`: ${whole(barePage)} ms`,
    ],
    ['Middle page of 500,000 matches on an unindexed property', `${whole(filtered)} ms`, '', ''],
    [
      'Single writes a second',
      `${whole(writes)} (floor/${(floor / writes).toFixed(1)})`,
      'at least floor/6',
      `floor: ${whole(floor)} commits a second`,
    ],
    [
      'A CSAR from SDC onboarded and distributed',
      `${whole(onboarding)} ms`,
      'at most 500 ms',
      `unzipping it: ${whole(unzip)} ms`,
    ],
  ]);
} finally {
  await closeConnections();
  await platform.stop();
}
