import { setTimeout as sleep } from 'node:timers/promises';
import { closeConnections, RestClient } from '@trunkline/clients';
import {
  ConnectApi,
  handleQuery,
  mountPath,
  startDevice,
  startDmi,
  TestPlatform,
  until,
} from '@trunkline/testing';
import { medianMs, report, rssMegabytes, whole } from './report';

const HANDLES = 50_000;
const BATCH = 2000;
const SESSIONS = 500;
const HELD_MS = 20_000;

const properties = (count: number, index: number): object =>
  Object.fromEntries(
    Array.from({ length: count }, (_, each) => [`property-${each}`, `value ${each} of handle ${index}`]),
  );
const handleAt = (index: number): object => ({
  cmHandle: `ch-${index}`,
  alternateId: `/SubNetwork=Europe/MeContext=Node${index}/ManagedElement=Element${index}`,
  moduleSetTag: `common+kind-${index % 5}`,
  cmHandleProperties: properties(7, index),
  publicCmHandleProperties: { ...properties(1, index), Color: 'yellow' },
});

const [platform, dmi, device] = await Promise.all([TestPlatform.start(), startDmi(), startDevice()]);
let peak = 0;
const sampling = setInterval(() => (peak = Math.max(peak, rssMegabytes(platform.pid))), 500);
try {
  const ncmp = new RestClient({ peer: 'NCMP', url: new URL(`${platform.url}/ncmp/v1/ch`) });
  const direct = new RestClient({ peer: 'DMI', url: new URL(dmi.url) });
  const ready = handleQuery(['cmHandleWithCpsPath', { cpsPath: `//state[@cm-handle-state='READY']` }]);
  const started = performance.now();
  for (let first = 0; first < HANDLES; first += BATCH) {
    const createdCmHandles = Array.from({ length: BATCH }, (_, index) => handleAt(first + index));
    const { status, body } = await dmi.register(platform, { createdCmHandles });
    if (status !== 200) throw new Error(`A registration failed: ${JSON.stringify(body)}`);
  }
  await until(async () => {
    const { headers } = await platform.post('/ncmp/v1/ch/id-searches?limit=1', ready);
    return headers.get('x-total-count') === String(HANDLES);
  }, 300_000);
  const rate = (HANDLES * 1000) / (performance.now() - started);

  const searches = [
    handleQuery(),
    handleQuery(['hasAllModules', { moduleName: 'common' }]),
    handleQuery(['hasAllProperties', { Color: 'yellow' }]),
    handleQuery(['cmHandleWithTrustLevel', { trustLevel: 'COMPLETE' }]),
    ready,
  ];
  const slowest = async (route: string): Promise<string> => {
    let worst = 0;
    for (const body of searches)
      worst = Math.max(worst, await medianMs(5, () => ncmp.call('POST', route, { body })));
    return `${whole(worst)} ms`;
  };
  const [idSearch, fullSearch] = [
    await slowest('/id-searches?outputAlternateId=true'),
    await slowest('/searches'),
  ];
  const directMs = await medianMs(1000, () => direct.call('POST', '/data', { body: {} }));
  const throughMs = await medianMs(1000, () =>
    ncmp.call('GET', '/ch-7/data/ds/ncmp-datastore:passthrough-operational?resourceIdentifier=/'),
  );
  const handlesPeak = peak;

  const connect = new ConnectApi(platform);
  const logged = async (status: string): Promise<number> => {
    const filter = [{ property: 'status', filtervalue: status }];
    return (
      await connect.rows('read-connectionlog-list', { filter, pagination: { size: 2 * SESSIONS, page: 1 } })
    ).length;
  };
  for (let index = 0; index < SESSIONS; index++)
    await platform.put(mountPath(`ru-${index}`), { node: [{ ...device.login, 'keepalive-delay': 5 }] });
  await until(async () => (await logged('Connected')) >= SESSIONS, 300_000);
  await sleep(HELD_MS);
  const dropped = (await logged('Connecting')) - SESSIONS;

  report([
    ['Registered to READY', `${whole(rate)} a second`, '2,000', ''],
    ['Id search for all, slowest condition', idSearch, '150 ms', ''],
    ['Full search for all, slowest condition', fullSearch, '1,500 ms', ''],
    [
      'Pass-through read, overhead',
      `${(throughMs - directMs).toFixed(1)} ms`,
      '5 ms',
      `${directMs.toFixed(1)} ms direct`,
    ],
    ['Peak RSS, all apps', `${whole(handlesPeak)} MB`, '600 MB', ''],
    [
      `NETCONF sessions after ${HELD_MS / 1000} s`,
      `${device.sessions()} up, ${dropped} dropped, ${whole(rssMegabytes(platform.pid))} MB`,
      String(SESSIONS),
      '',
    ],
  ]);
} finally {
  clearInterval(sampling);
  await closeConnections();
  await platform.stop();
  await dmi.close();
  device.close();
}
