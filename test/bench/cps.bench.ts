import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type CpsAnchor, CpsDataspace, search, TestPlatform } from '@trunkline/testing';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { request } from 'undici';
import { bareNode, median } from './baselines';
import { books, deviceId, devices, MODEL, NODES_PER_DEVICE } from './cps-data';
import { inTurn, report, rssMegabytes, whole } from './report';

const COLUMNS = 'kind, born, anchor_id, place, key, leaves, terms';
const OF_ANCHOR = 'anchor_id = (SELECT id FROM cps.anchor WHERE name = $1 AND NOT deleted)';

interface Figure {
  ms: number;
  baselineMs: number;
}

const platform = await TestPlatform.start();
const database = new pg.Client(platform.database.url);
let peakRss = 0;

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Times a call up to its last byte, then checks that the answer holds `marker` as often as it should. */
async function call(method: string, url: string, body?: string, [marker, count] = ['', 0]): Promise<number> {
  let text = '';
  const ms = await timed(async () => {
    const answer = await request(platform.url + url, { method, body });
    text = await answer.body.text();
    if (answer.statusCode >= 300) throw new Error(`${method} ${url}: ${answer.statusCode} ${text}`);
  });
  const found = marker ? text.split(marker).length - 1 : 0;
  if (found !== count) throw new Error(`${url} gave ${found} of ${marker}, not ${count}`);
  return ms;
}

/** The product and its baseline take turns, so that both meet the same load on the machine. */
async function figure(
  times: number,
  measure: () => Promise<[ms: number, baselineMs: number]>,
): Promise<Figure> {
  const pairs = await inTurn(times, measure);
  return { ms: median(pairs.map(([ms]) => ms)), baselineMs: median(pairs.map(([, ms]) => ms)) };
}

/** COPY of an anchor's rows into a table that has only a primary key. */
async function copyRows({ name }: CpsAnchor, expected: number): Promise<number> {
  const { rows } = await database.query<{ line: string }>(
    `SELECT concat_ws(E'\\t', ${COLUMNS}) AS line FROM cps.node WHERE ${OF_ANCHOR} AND place <> ''`,
    [name],
  );
  if (rows.length !== expected) throw new Error(`${name} has ${rows.length} nodes, not ${expected}`);
  const text = rows.map(({ line }) => `${line}\n`).join('');
  await database.query('TRUNCATE public.baseline');
  return timed(() =>
    pipeline(Readable.from([text]), database.query(copyFrom(`COPY public.baseline (${COLUMNS}) FROM STDIN`))),
  );
}

const selectRows = ({ name }: CpsAnchor): Promise<number> =>
  timed(() => database.query(`SELECT place, key, leaves FROM cps.node WHERE ${OF_ANCHOR}`, [name]));

function write(
  dataspace: CpsDataspace,
  times: number,
  nodes: number,
  data: object,
  parent?: string,
): Promise<Figure> {
  const body = JSON.stringify(data);
  return figure(times, async () => {
    const anchor = await dataspace.anchor('bench', parent && { [parent]: {} });
    const ms = await call('POST', `${anchor.path()}/nodes?xpath=/${parent ?? ''}`, body);
    return [ms, await copyRows(anchor, nodes + 1)];
  });
}

/** `scale` 1 is the size for which upstream states its figures. */
async function measure(dataspace: CpsDataspace, scale: number, times: number): Promise<Figure[]> {
  const [few, many] = [300 * scale, 1000 * scale];
  const small = await dataspace.anchor('bench', devices(few, 'failed'));
  const large = await dataspace.anchor('bench', { devices: {} });
  const { device } = (devices(many) as { devices: { device: object[] } }).devices;
  for (let first = 0; first < many; first += 500)
    await call(
      'POST',
      `${large.path()}/list-nodes?xpath=/devices`,
      JSON.stringify({ device: device.slice(first, first + 500) }),
    );
  const { rows } = await database.query<{ anchor_id: number; place: string }>(
    `SELECT anchor_id, place FROM cps.node WHERE ${OF_ANCHOR} AND length(place) = 20 LIMIT 1`,
    [large.name],
  );
  const oneRow = (text: string): Promise<number> =>
    timed(() =>
      database.query(`${text} WHERE anchor_id = $1 AND place = $2`, [rows[0]?.anchor_id, rows[0]?.place]),
    );
  const delta = search({ 'target-anchor-name': large.name, descendants: 'all' });
  let round = 0;
  return [
    await write(dataspace, times, 400 * scale * NODES_PER_DEVICE, devices(400 * scale)),
    await write(dataspace, times, 6400 * scale, books(6400 * scale), 'shelf'),
    await figure(times, async () => [
      await call('GET', `${large.path()}/node?xpath=/devices&descendants=all`, undefined, [
        '"index"',
        many * 56,
      ]),
      await selectRows(large),
    ]),
    await figure(51, async () => {
      const query = search({ 'cps-path': `//degree[@max-wavelengths=${1000 + ++round}]` });
      const ms = await call('GET', `${large.path()}/nodes/query?${query}`, undefined, ['"b:degree"', 1]);
      return [ms, await oneRow('SELECT leaves FROM cps.node')];
    }),
    await figure(51, async () => {
      const xpath = `/devices/device[@device-id='${deviceId(++round)}']/roadm`;
      const body = '{"degree":[{"degree-number":3,"max-wavelengths":96}]}';
      const ms = await call('PATCH', `${large.path()}/nodes?${search({ xpath })}`, body);
      return [ms, await oneRow('UPDATE cps.node SET born = born')];
    }),
    await figure(times, async () => [
      await call('GET', `${small.path()}/delta?${delta}`, undefined, [
        '"create"',
        (many - few) * NODES_PER_DEVICE,
      ]),
      (await selectRows(small)) + (await selectRows(large)),
    ]),
  ];
}

/** Linux keeps the true peak; elsewhere the samples must do. */
function peakMegabytes(): number {
  if (process.platform !== 'linux') return peakRss;
  return (
    (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${platform.pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6
  );
}

const FIGURES = [
  ['Write 400 devices (34,400 nodes)', '1,300 ms (upstream 13,000)', 'COPY'],
  ['Write 6,400 siblings', '300 ms (upstream 6,900)', 'COPY'],
  ['Read 86,001 nodes', '400 ms (upstream 1,000)', 'SELECT'],
  ['Find one of them by a leaf', '10 ms', 'SELECT by key'],
  ['Patch one leaf', '20 ms', 'UPDATE by key'],
  ['Delta of 300 against 1,000 devices', '1,500 ms (upstream 32,000)', 'SELECT of both'],
] as const;

const shown = (ms: number): string => `${ms < 20 ? ms.toFixed(1) : whole(ms)} ms`;

function row(
  name: string,
  { ms, baselineMs }: Figure,
  target: string,
  baseline: string,
  note = '',
): [string, string, string, string] {
  return [
    name,
    shown(ms) + note,
    target,
    `${baseline} ${shown(baselineMs)}, ratio ${(ms / baselineMs).toFixed(1)}`,
  ];
}

const sampler = setInterval(() => {
  if (process.platform !== 'linux') peakRss = Math.max(peakRss, rssMegabytes(platform.pid));
}, 250);
try {
  await database.connect();
  await database.query('CREATE TABLE public.baseline (LIKE cps.node, PRIMARY KEY (anchor_id, place))');
  const dataspace = await CpsDataspace.create(platform, 'bench', { bench: MODEL });
  const plain = await measure(dataspace, 1, 7);
  const plainPeak = peakMegabytes();
  const tenfold = await measure(dataspace, 10, 3);
  const node = `bare Node ${whole(bareNode().rssMegabytes)} MB`;
  report([
    ...FIGURES.map(([name, target, baseline], index) => row(name, plain[index] as Figure, target, baseline)),
    ['Peak memory so far', `${whole(plainPeak)} MB`, '500 MB', node],
    ...FIGURES.map(([name, , baseline], index) => {
      const [one, ten] = [plain[index], tenfold[index]] as [Figure, Figure];
      return row(
        `${name}, ten times the data`,
        ten,
        '12 times',
        baseline,
        `, ${(ten.ms / one.ms).toFixed(1)} times`,
      );
    }),
    ['Peak memory with ten times the data', `${whole(peakMegabytes())} MB`, '', node],
  ]);
  console.log(
    "\nUpstream's figures are the expectations in its own tests: other hardware, and without HTTP.",
  );
} finally {
  clearInterval(sampler);
  await database.end();
  await platform.stop();
}
