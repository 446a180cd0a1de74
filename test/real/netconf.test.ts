import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { ConnectApi, mountPath, TestPlatform, until } from '@trunkline/testing';
import { startNetconfd } from './netconf-lab';

const INTERFACES = 'ietf-interfaces:interfaces';
const MOUNTED = `${mountPath('ru-1')}/yang-ext:mount/${INTERFACES}`;
const ethernet = (name, rest = {}) => ({ name, type: 'iana-if-type:ethernetCsmacd', ...rest });
const entry = (...args) => ({ 'ietf-interfaces:interface': [ethernet(...args)] });
const through = (store, path) =>
  `/ncmp/v1/ch/ru-1/data/ds/ncmp-datastore:${store}?resourceIdentifier=${encodeURIComponent(path)}`;

let api, connect, device;
const handle = async () => (await api.get('/ncmp/v1/ch/ru-1')).body;
const names = async () =>
  (await api.get(`${MOUNTED}?content=config`)).body[INTERFACES].interface.map(({ name }) => name);

beforeAll(async () => {
  [api, device] = await Promise.all([TestPlatform.start(['sdnc', 'cps', 'aai']), startNetconfd()]);
  connect = new ConnectApi(api);
  await api.post('/rests/operations/netconf-keystore:add-keystore-entry', {
    input: { 'key-credential': [{ 'key-id': 'lab', 'private-key': device.privateKey }] },
  });
  const { username, ...address } = device.login;
  await api.put(mountPath('ru-1'), {
    node: [
      {
        ...address,
        'key-based': { username, 'key-id': 'lab' },
        'min-backoff-millis': 50,
        'max-backoff-millis': 200,
      },
    ],
  });
  await connect.reaches('ru-1', 'Connected');
  await until(async () => (await handle()).state?.cmHandleState === 'READY');
});
afterAll(() => Promise.all([api?.stop(), device?.stop()]));

it('shows the capabilities, and brings the modules to CPS and the address to A&AI', async () => {
  const [node] = (await api.get(mountPath('ru-1'))).body['network-topology:node'];
  const capabilities = node['netconf-node-topology:available-capabilities']['available-capability'];
  expect(capabilities).toContainEqual({ capability: 'urn:ietf:params:netconf:capability:candidate:1.0' });
  expect(JSON.stringify(capabilities)).toMatch(/revision=[\d-]+\)ietf-interfaces/);
  const { body } = await api.get('/ncmp/v1/ch/ru-1/modules/definitions?module-name=ietf-interfaces');
  expect(body[0].content).toContain('module ietf-interfaces');
  expect(String((await api.get('/yang-schema/ietf-interfaces')).body)).toBe(body[0].content);
  const pnf = async () => (await api.get('/aai/v27/network/pnfs/pnf/ru-1')).body['ipaddress-v4-oam'];
  expect(await until(pnf)).toBe('127.0.0.1');
});

it('writes an interface through NCMP, and reads it back from the device and from the copy', async () => {
  const eth0 = ethernet('eth0', { description: 'a <b> & é', enabled: false });
  const created = await api.post(through('passthrough-running', INTERFACES), {
    'ietf-interfaces:interface': [eth0],
  });
  expect([created.status, String(created.body)]).toEqual([201, '']);
  expect((await api.get(`${MOUNTED}/interface=eth0?content=config`)).body).toEqual({
    'ietf-interfaces:interface': [eth0],
  });
  expect((await api.get(through('passthrough-running', INTERFACES))).body).toEqual({
    [INTERFACES]: { interface: [eth0] },
  });

  await api.put('/ncmp/v1/ch/ru-1/data-sync?dataSyncEnabled=true');
  const copy = async () =>
    JSON.stringify((await api.get(`${through('operational', '/interfaces')}&include-descendants=true`)).body);
  await until(async () => (await copy()).includes('eth0'));
  await api.put(through('passthrough-running', `${INTERFACES}/interface=eth1`), entry('eth1'));
  await until(async () => (await copy()).includes('eth1'));
  expect((await api.delete(through('passthrough-running', `${INTERFACES}/interface=eth1`))).status).toBe(204);
  await until(async () => !(await copy()).includes('eth1'));
  expect(await copy()).toContain('eth0');
});

it('edits with RESTCONF, and leaves nothing behind of an edit that is refused', async () => {
  expect((await api.put(`${MOUNTED}/interface=a%2F1`, entry('a/1'))).status).toBeLessThan(300);
  await api.patch(`${MOUNTED}/interface=a%2F1`, entry('a/1', { description: 'uplink' }));
  expect((await api.get(`${MOUNTED}/interface=a%2F1/description`)).body).toEqual({
    'ietf-interfaces:description': 'uplink',
  });
  expect((await api.post(MOUNTED, entry('a/1'))).status).toBe(409);
  expect((await api.post(MOUNTED, entry('bad', { enabled: 'perhaps' }))).status).toBe(400);
  // Only the device's commit notices that the mandatory type is missing.
  expect(
    (await api.post(MOUNTED, { 'ietf-interfaces:interface': [{ name: 'untyped' }] })).status,
  ).toBeGreaterThanOrEqual(400);
  expect((await api.delete(`${MOUNTED}/interface=a%2F1`)).status).toBe(204);
  expect((await api.get(`${MOUNTED}/interface=a%2F1`)).status).toBe(404);
  expect(await names()).toEqual(['eth0']);
});

it('takes edits that come at once in turn', async () => {
  const many = ['m1', 'm2', 'm3', 'm4', 'm5'];
  await Promise.all(many.map((name) => api.post(MOUNTED, entry(name))));
  expect(await names()).toEqual(expect.arrayContaining(many));
});

it('notices that the device stops, and recovers when it is back', async () => {
  await device.halt();
  expect((await connect.reaches('ru-1', 'UnableToConnect'))['status-message']).toContain('ECONNREFUSED');
  await until(async () => (await handle()).trustLevel === 'NONE');
  expect((await api.get(MOUNTED)).status).toBe(503);
  await device.launch();
  await connect.reaches('ru-1', 'Connected');
  await until(async () => (await handle()).trustLevel === 'COMPLETE');
  expect(await names()).toContain('eth0');
  expect((await connect.statuses('ru-1')).join()).toMatch(
    /^Mounted,Connecting,.*Connected,(Connecting,)+(UnableToConnect,)+Connected$/,
  );
});
