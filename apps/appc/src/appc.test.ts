import { once } from 'node:events';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { lcmAnswers, lcmRequests } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { formatUser, freePort, Lifecycle } from '@trunkline/runtime';
import { TestPlatform, until } from '@trunkline/testing';
import ssh from 'ssh2';

const APPLIED = JSON.stringify({ m: { a: { result: true, changes: { list: ['x'] } } } });
let platform, api, master, login, commands, script, serial;

/** An SSH server that stands in for a Salt master. It plays back what a test has scripted. */
async function startMaster(port = 0) {
  const server = new ssh.Server(
    { hostKeys: [ssh.utils.generateKeyPairSync('ecdsa', { bits: 256 }).private] },
    (client) => {
      client.on('error', () => undefined);
      client.on('authentication', (attempt) =>
        attempt.password === 'sesame' ? attempt.accept() : attempt.reject(['password']),
      );
      client.on('session', (accept) =>
        accept().on('exec', async (open, _reject, { command }) => {
          commands.push(command);
          const channel = open();
          const { stdout = APPLIED, exit = 0, gate } = script.shift() ?? {};
          await gate;
          channel.write(stdout);
          channel.exit(exit);
          channel.end();
        }),
      );
    },
  );
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server;
}

beforeAll(async () => {
  const users = await Promise.all(['admin', 'operator'].map((role) => formatUser(role, 'pw', [role])));
  platform = await TestPlatform.start(['appc', 'aai', 'sdnc'], {
    TRUNKLINE_USERS: users.join(),
    TRUNKLINE_APPC_RETRY_MS: '300',
  });
  api = platform.as('admin', 'pw');
  master = await startMaster();
  login = { HostName: '127.0.0.1', Port: master.address().port, User: 'salt', Password: 'sesame' };
  await api.put('/appc/v1/servers/lab', {
    host: login.HostName,
    port: login.Port,
    user: 'salt',
    password: 'sesame',
  });
  await api.put('/appc/v1/actions/fw/HealthCheck', { server: 'lab', slsName: 'check' });
  for (const id of ['v1', 'v2'])
    await api.put(`/aai/v27/network/generic-vnfs/generic-vnf/${id}`, {
      'vnf-type': 'fw',
      'vnf-name': `fw-${id}`,
    });
  serial = 0;
});
beforeEach(() => void ([commands, script] = [[], []]));
afterAll(async () => {
  await platform.stop();
  master.close();
});

function bodyOf({ action = 'HealthCheck', id = `r${++serial}`, vnf = 'v1', payload, ...rest } = {}) {
  const header = {
    timestamp: new Date().toISOString(),
    'api-ver': '2.00',
    'originator-id': 'test',
    'request-id': id,
    ...rest,
  };
  return { input: { 'common-header': header, action, 'action-identifiers': { 'vnf-id': vnf }, payload } };
}
const lcm = async (options, rpc = 'health-check') =>
  (await api.post(`/restconf/operations/appc-provider-lcm:${rpc}`, bodyOf(options))).body.output;
const codeOf = async (...args) => (await lcm(...args)).status.code;
const end = (id) =>
  until(
    async () =>
      (await api.get(`/appc/v1/requests/${id}`)).body.find(({ status }) => status.code !== 100)?.status.code,
  );
const statusOf = async (id) =>
  JSON.parse(
    (await lcm({ action: 'ActionStatus', payload: JSON.stringify({ 'request-id': id }) }, 'action-status'))
      .payload,
  ).status;
function holdNext() {
  const { promise: gate, resolve } = Promise.withResolvers();
  script.push({ gate });
  return resolve;
}

describe('the LCM API', () => {
  it("applies the mapped state to the VNF's minion, with the payload as pillar data", async () => {
    expect(await lcm({ id: 'first', payload: '{"level": "it\'s deep"}' })).toMatchObject({
      'common-header': { 'request-id': 'first' },
      status: { code: 100 },
    });
    expect([await end('first'), await statusOf('first'), await statusOf('none')]).toEqual([
      400,
      'SUCCESSFUL',
      'NOT_FOUND',
    ]);
    const lcmData = '{"vnf-id":"v1","action":"health-check","vnf-name":"fw-v1","vnf-type":"fw"}';
    expect(commands).toEqual([
      `'salt' '--list' 'fw-v1' 'state.apply' 'check' 'pillar={"level":"it'\\''s deep","lcm":${lcmData}}' '--out=json' '--static'`,
    ]);
  });

  it.each([
    [{ action: 'Restart' }, 'health-check', 301],
    [{ 'api-ver': '1.00' }, 'health-check', 301],
    [{ 'originator-id': undefined }, 'health-check', 302],
    [{ payload: '{' }, 'health-check', 303],
    [{ vnf: 'none' }, 'health-check', 306],
    [{ action: 'Restart' }, 'restart', 307],
    [{ timestamp: '2020-01-01T00:00:00Z', flags: { ttl: 60 } }, 'health-check', 311],
  ])('refuses %j at %s with %i', async (options, rpc, code) => {
    expect([await codeOf(options, rpc), commands]).toEqual([code, []]);
  });

  it("answers in its own form to what is not JSON, and leaves SDNC's operations to SDNC", async () => {
    expect(
      (await api.post('/restconf/operations/appc-provider-lcm:restart', '{')).body.output.status.code,
    ).toBe(303);
    expect((await api.post('/restconf/operations/GENERIC-RESOURCE-API:none', {})).body).not.toHaveProperty(
      'output.status',
    );
  });

  it('works on one VNF at a time, and refuses duplicates and rivals of an exclusive request', async () => {
    const release = holdNext();
    await lcm({ id: 'long' });
    await until(() => commands.length === 1);
    expect([
      await codeOf({ id: 'long' }),
      await codeOf({ flags: { mode: 'EXCLUSIVE' } }),
      await codeOf({ id: 'behind' }),
      await codeOf({ id: 'hasty', flags: { ttl: 2 }, timestamp: new Date(Date.now() - 500).toISOString() }),
      await codeOf({ id: 'elsewhere', vnf: 'v2' }),
    ]).toEqual([312, 317, 100, 100, 100]);
    expect([await end('elsewhere'), await statusOf('behind'), commands.length]).toEqual([
      400,
      'IN_PROGRESS',
      2,
    ]);
    setTimeout(release, 1600);
    expect([await end('long'), await end('behind'), await end('hasty')]).toEqual([400, 400, 404]);
  });

  it("keeps a locked VNF for the lock's request id, unless forced", async () => {
    const isLocked = async () => (await lcm({ action: 'CheckLock' }, 'check-lock')).locked;
    expect([await codeOf({ action: 'Lock', id: 'holder' }, 'lock'), await isLocked()]).toEqual([400, 'TRUE']);
    expect([
      await codeOf(),
      await codeOf({ action: 'Unlock' }, 'unlock'),
      await codeOf({ id: 'holder' }),
      await codeOf({ id: 'forced', flags: { force: 'TRUE' } }),
    ]).toEqual([318, 318, 100, 100]);
    expect([
      await codeOf({ action: 'Unlock', id: 'holder' }, 'unlock'),
      await isLocked(),
      await end('forced'),
    ]).toEqual([400, 'FALSE', 400]);
  });

  it('takes requests from its topic, and answers on the other', async () => {
    const [database, lifecycle, heard] = [
      await Database.open(platform.database.url, []),
      new Lifecycle(),
      [],
    ];
    const bus = new EventBus(database, lifecycle, []);
    bus.subscribe('test', lcmAnswers, async (message) => void heard.push(message));
    await lifecycle.setUp().then(() => lifecycle.start());
    script = [{ stdout: JSON.stringify({ m: { a: { result: false, comment: 'unwell' } } }), exit: 1 }];
    await database.transaction((transaction) =>
      bus.publish(transaction, lcmRequests, {
        'rpc-name': 'health-check',
        'correlation-id': 'c-1',
        body: bodyOf(),
      }),
    );
    await until(() => heard.length === 2).finally(() => lifecycle.stop().then(() => database.close()));
    expect(heard).toMatchObject([
      { 'correlation-id': 'c-1', type: 'response', body: { output: { status: { code: 100 } } } },
      {
        'correlation-id': 'c-1',
        body: { output: { status: { code: 401, message: expect.stringContaining('unwell') } } },
      },
    ]);
  });
});

describe('the Saltstack adapter', () => {
  const call = async (input, method = 'reqExecSLS') =>
    (await api.post(`/appc/v1/saltstack/${method}`, { ...login, Id: 't', SlsName: 'a.sls', ...input })).body;
  const resultCode = async (...args) =>
    Number((await call(...args))['org.onap.appc.adapter.saltstack.result.code']);

  it('flattens the results', async () => {
    expect(await call({ NodeList: 'one, two' })).toMatchObject({
      't.m.retcode': '0',
      't.m.a.changes.list[0]': 'x',
      't.m.a.changes.list_length': '1',
    });
    expect(commands).toEqual(["'salt' '--list' 'one,two' 'state.apply' 'a' '--out=json' '--static'"]);
  });

  it.each([
    [{}, { stdout: '{"m": {"retcode": 2}}' }, 670],
    [{}, { stdout: '{"m": {}}' }, 670],
    [{}, { stdout: 'Traceback' }, 601],
    [{}, { stdout: '', exit: 255 }, 698],
    [{}, { stdout: '', exit: 127 }, 699],
    [{ Timeout: 1 }, { gate: new Promise(() => undefined) }, 695],
    [{ Password: 'wrong' }, {}, 613],
    [{ EnvParameters: '{' }, {}, 698],
    [{ NodeList: '--async' }, {}, 698],
    [{ SlsName: 'a test=True' }, {}, 698],
    [{ FileParameters: { '../outside': '' } }, {}, 698],
  ])('gives for %j and %j the code %i', async (input, answer, code) => {
    script = [answer];
    expect(await resultCode(input)).toBe(code);
  });

  it('reads no state file from outside its folder', async () => {
    expect(await resultCode({ SlsFile: `${platform.folder}/other.sls` }, 'reqExecSLSFile')).toBe(611);
  });

  it('connects again if asked to, and refuses a host whose key has changed', async () => {
    const Port = await freePort();
    expect(await resultCode({ Port })).toBe(695);
    const patient = resultCode({ Port, withRetry: 'true' });
    const first = await new Promise((resolve) => setTimeout(() => resolve(startMaster(Port)), 200));
    expect(await patient).toBe(200);
    await once(first.close(), 'close');
    const second = await startMaster(Port);
    expect((await call({ Port }))['org.onap.appc.adaptor.saltstack.message']).toContain(
      'has the host key SHA256:',
    );
    second.close();
  });

  it('keeps free commands for an admin, and passwords out of answers and the log', async () => {
    const command = { ...login, Cmd: 'id', SlsExec: false };
    const statuses = [
      await platform.as('operator', 'pw').post('/appc/v1/saltstack/reqExecCommand', command),
      await api.post('/appc/v1/saltstack/reqExecCommand', command),
    ];
    expect([statuses.map(({ status }) => status), commands]).toEqual([[403, 200], ['id']]);
    expect(JSON.stringify((await api.get('/appc/v1/servers/lab')).body) + platform.output).not.toContain(
      'sesame',
    );
  });
});
