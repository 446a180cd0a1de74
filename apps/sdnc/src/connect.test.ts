import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ConnectApi, mountPath, RADIO, startDevice, TestPlatform, until } from '@trunkline/testing';

const QUICK = { 'min-backoff-millis': 20, 'max-backoff-millis': 100, 'max-connection-attempts': 1 };

const SECRETS = { TRUNKLINE_SERVICE_SECRET: 's'.repeat(16), TRUNKLINE_ENCRYPTION_KEY: 'k'.repeat(16) };

let api, connect, device;
const devices = [];
const another = async (...args) => devices[devices.push(await startDevice(...args)) - 1];
beforeAll(async () => {
  [api, device] = await Promise.all([TestPlatform.start(['sdnc'], SECRETS), another()]);
  connect = new ConnectApi(api);
});
afterAll(async () => {
  await api.stop();
  for (const each of devices) each.close();
});

const mount = (id, fields = {}) =>
  api.put(mountPath(id), { node: [{ ...device.login, ...QUICK, ...fields }] });
const add = (id, isRequired) =>
  connect.rpc('create-network-element-connection', {
    'node-id': id,
    ...device.login,
    'is-required': isRequired,
  });
const edit = (isRequired) => (id) =>
  connect.rpc('update-network-element-connection', { id, 'is-required': isRequired });
const remove = (id) => connect.rpc('delete-network-element-connection', { id });
const unmount = (id) => api.delete(mountPath(id));
const radio = (id, through = api) => through.get(`${mountPath(id)}/yang-ext:mount/radio:radio`);

describe('an element and its mount', () => {
  it.each([
    [1, 'required', 'removed', remove, 'gone'],
    [2, 'optional', 'removed', remove, 'gone'],
    [3, 'required', 'made optional', edit(false), 'optional'],
    [4, 'optional', 'made required', edit(true), 'required'],
    [5, 'gone', 'added', (id) => add(id, true), 'required'],
    [6, 'optional', 'unmounted', unmount, 'gone'],
    [7, 'required', 'unmounted', unmount, 'disconnected'],
    [8, 'disconnected', 'made optional', edit(false), 'gone'],
    [9, 'disconnected', 'removed', remove, 'gone'],
    [
      10,
      'disconnected',
      'made optional with its login',
      (id) => connect.rpc('update-network-element-connection', { id, ...device.login, 'is-required': false }),
      'gone',
    ],
    [
      11,
      'optional',
      'unmounted on the older path',
      (id) =>
        api.delete(`/restconf/config/network-topology:network-topology/topology/topology-netconf/node/${id}`),
      'gone',
    ],
    [12, 'gone', 'mounted with RESTCONF', mount, 'optional'],
  ])('%i: %s, then %s', async (row, before, _action, act, after) => {
    const id = `row-${row}`;
    if (before !== 'gone') {
      await add(id, before !== 'optional');
      await connect.reaches(id, 'Connected');
    }
    if (before === 'disconnected') await unmount(id);
    expect((await act(id)).status).toBeLessThan(300);

    const isMounted = ['required', 'optional'].includes(after);
    const element = await (isMounted ? connect.reaches(id, 'Connected') : connect.element(id));
    expect(element && [element.status, element['is-required']]).toEqual(
      { required: ['Connected', true], optional: ['Connected', false], disconnected: ['Disconnected', true] }[
        after
      ],
    );
    expect((await api.get(mountPath(id))).status).toBe(isMounted ? 200 : 404);
  });
});

it('mounts from XML, reads with a password, and never returns it', async () => {
  const xml = `<node xmlns="urn:TBD:params:xml:ns:yang:network-topology"><node-id>x-1</node-id><host>127.0.0.1</host>
    <port>${device.login.port}</port><username>admin</username><password>p&amp;ss&lt;word></password></node>`;
  expect((await api.put(mountPath('x-1'), xml, { 'content-type': 'application/xml' })).status).toBe(201);
  const row = await connect.reaches('x-1', 'Connected');
  expect((await radio('x-1')).body).toEqual({ 'radio:radio': { power: 7 } });
  expect(JSON.stringify([row, (await api.get(mountPath('x-1'))).body]) + api.output).not.toContain('ss<word');
  const moved = await connect.rpc('update-network-element-connection', { id: 'x-1', port: 1 });
  expect([moved.status, JSON.stringify(moved.body)]).toEqual([400, expect.stringContaining('password')]);
});

it('filters, sorts and pages, with a true total', async () => {
  for (const id of ['page-b', 'page-c', 'page-a', 'page_d']) await add(id, id !== 'page-c');
  const { body } = await connect.rpc('read-network-element-connection-list', {
    filter: [
      { property: 'id', filtervalues: ['page-*', "none'"] },
      { property: 'is-required', filtervalue: 'true' },
    ],
    sortorder: [{ property: 'node-id', sortorder: 'descending' }],
    pagination: { size: 1, page: 2 },
  });
  expect(body['data-provider:output']).toMatchObject({
    pagination: { total: '2' },
    data: [{ id: 'page-a' }],
  });
  const unknown = await connect.rpc('read-connectionlog-list', {
    filter: [{ property: 'colour', filtervalue: 'x' }],
  });
  expect(unknown.status).toBe(400);
});

it('links to the web client of a device that has one', async () => {
  const system =
    '<system xmlns="urn:ietf:params:xml:ns:yang:ietf-system"><web-ui xmlns="urn:onap:system">https://ru.example/</web-ui></system>';
  const { login } = await another({
    modules: { 'onap-system': 'module onap-system { namespace "urn:onap:system"; prefix o; }' },
    data: system,
  });
  await mount('web', login);
  await connect.reaches('web', 'Connected');
  expect(await connect.rows('read-gui-cut-through-entry', {})).toEqual([
    { id: 'web', name: 'web', weburi: 'https://ru.example/' },
  ]);
});

it('streams changes of status', async () => {
  const response = await fetch(`${api.url}/rests/streams/connection-status`);
  await mount('live');
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream()))
    if (/"live".*"Connected"/.test((text += chunk))) break;
  expect(text).toMatch(/"live".*"Mounted"/);
});

describe('a bad device', () => {
  const causeOf = async (id) => (await connect.reaches(id, 'UnableToConnect'))['status-message'];

  it('that refuses the password connects once it is corrected', async () => {
    await mount('locked', { password: 'wrong' });
    expect(await causeOf('locked')).toMatch(/login|password|authentication/i);
    await connect.rpc('update-network-element-connection', { id: 'locked', password: device.login.password });
    await connect.reaches('locked', 'Connected');
  });

  it('that shows another host key is refused until the pin is dropped', async () => {
    const first = await another();
    await mount('swapped', first.login);
    await connect.reaches('swapped', 'Connected');
    first.close();
    await another({}, first.login.port);
    await until(async () => /host key/.test(await causeOf('swapped')));
    await connect.rpc('update-network-element-connection', { id: 'swapped', 'host-key': '' });
    expect((await connect.reaches('swapped', 'Connected'))['status-message']).toBeUndefined();
  });

  it.each([
    ['hang', 'did not answer within 1500 ms'],
    ['drop', 'ended the session'],
  ])('that is made to %s shows why, holds up no other, and is tried again', async (fault, cause) => {
    const bad = await another({ fault });
    await mount(fault, { ...bad.login, 'default-request-timeout-millis': 1500 });
    await mount(`beside-${fault}`);
    await connect.reaches(`beside-${fault}`, 'Connected');
    expect(await causeOf(fault)).toContain(cause);
    bad.fault = undefined;
    await connect.reaches(fault, 'Connected');
  });

  it('with a module that does not compile is used without it', async () => {
    const { login } = await another({
      modules: {
        radio: RADIO,
        odd: 'module odd { namespace "urn:odd"; prefix o; leaf a { type nothing; } }',
      },
    });
    await mount('odd', login);
    expect((await connect.reaches('odd', 'Connected'))['status-message']).toMatch(
      /odd is left out: .*nothing/,
    );
    expect((await radio('odd')).status).toBe(200);
  });
});

it('holds a mount in one replica, which serves the other, until that takes it over', async () => {
  const own = await another();
  await mount('held', own.login);
  await connect.reaches('held', 'Connected');
  const second = await TestPlatform.start(['sdnc'], { ...SECRETS, DATABASE_URL: api.database.url });
  try {
    expect([(await radio('held', second)).status, own.sessions()]).toEqual([200, 1]);
    // The database outlives a process that is killed.
    await api.halt('SIGKILL');
    await until(async () => (await radio('held', second)).status === 200);
    expect(own.sessions()).toBe(1);
  } finally {
    await second.stop();
    await api.launch();
  }
});
