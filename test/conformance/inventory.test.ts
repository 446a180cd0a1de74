import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { firewallHoldings, holdings, item, runOrder, TestPlatform } from '@trunkline/testing';
import { reference, referenceJson, referencePath } from './reference';

const V = '/aai/v32';
const CLOUD = '/cloud-infrastructure';
const SITE = {
  'physical-location-type': 'a',
  street1: 'b',
  city: 'c',
  'postal-code': 'd',
  country: 'e',
  region: 'f',
};
const OXM = { TRUNKLINE_AAI_SCHEMA: ['aai/schema', 'aai/edge-rules'].map(referencePath).join() };

let builtIn, full;
beforeAll(async () => {
  [builtIn, full] = await Promise.all([TestPlatform.start(['aai']), TestPlatform.start([], OXM)]);
});
afterAll(() => Promise.all([builtIn.stop(), full.stop()]));

const read = async (api, uri) => (await api.get(V + uri)).body;
const remove = async (api, uri) =>
  api.delete(`${V}${uri}?resource-version=${(await read(api, uri))['resource-version']}`);
const relatedTo = (node) => node['relationship-list'].relationship.map((each) => each['related-to']);

describe.each([
  ['the built-in schema', () => builtIn],
  ["ONAP's OXM", () => full],
])("ONAP's samples, with %s", (_name, platform) => {
  const put = async (uri, body = {}) => (await platform().put(V + uri, body)).status;
  const get = (uri) => read(platform(), uri);
  const request = (name) => reference(`aai/requests/${name}.json`);
  const bulk = (name, text) =>
    reference(`aai/bulk/${name}.json`)
      .toString()
      .replace(/<methodName>|<UUID>/g, text);

  it('create nodes with their children', async () => {
    const region = `${CLOUD}/cloud-regions/cloud-region/testOwner/testRegionOne`;
    expect([
      await put(region, request('cloud-region')),
      await put('/business/customers/customer/customer-987654321-91', request('customer')),
      await put('/network/pnfs/pnf/pnf-1', request('pnf')),
    ]).toEqual([201, 201, 201]);
    expect(await get(`${region}?depth=1`)).toMatchObject(referenceJson('aai/requests/cloud-region.json'));
    expect(await get('/nodes/service-instance/service-instance-id-987654321-91')).toHaveProperty(
      'resource-version',
    );
    expect(await get('/network/pnfs/pnf/pnf-1')).toMatchObject({
      'prov-status': 'in_service',
      'spare-equipment-indicator': false,
    });
  });

  it('relate nodes, but only those that exist', async () => {
    const host = `${CLOUD}/pservers/pserver/pserver-hostname-test`;
    const calls = [
      () => put(`${CLOUD}/cloud-regions/cloud-region/test-aic/testAIC1`, request('vserver')),
      () => put(`${host}/relationship-list/relationship`, request('pserver-complex-relationship')),
    ];
    expect(await calls[0]()).toBe(404);
    await put(host);
    await put(`${CLOUD}/complexes/complex/e13d4587-19ad-4bf5-80f5-c021efb5b61c`, SITE);
    expect([await calls[0](), await calls[1](), relatedTo(await get(host)).sort()]).toEqual([
      201,
      200,
      ['complex', 'vserver'],
    ]);
  });

  it('run in one transaction, or in the older form in several', async () => {
    for (const [name, text] of [
      ['put-patch-same-pserver', 'a'],
      ['put-pserver-complex-rel-between', 'b'],
    ])
      expect((await platform().post(`${V}/bulk/single-transaction`, bulk(name, text))).status).toBe(201);
    expect((await get(`${CLOUD}/pservers/pserver/pserver-a`)).fqdn).toBe('patched-fqdn');
    expect(relatedTo(await get(`${CLOUD}/pservers/pserver/pserver-b`))).toEqual(['complex']);
    for (const route of ['bulkadd', 'bulkprocess'])
      expect(await put(`/${route}`, bulk('pserver-transactions', route))).toBe(201);
    expect(await get(`${CLOUD}/pservers?fqdn=fake-fqdn-1&fqdn=fake-fqdn-3&format=count`)).toEqual({
      results: [{ pserver: 4 }],
    });
  });

  it("are refused with the status, message id and category of ONAP's error table", async () => {
    const api = platform();
    const table = reference('aai/errors/error.properties').toString();
    const host = `${V}${CLOUD}/pservers/pserver/pserver-hostname-test`;
    const link = (uri) => ({ 'related-link': uri });
    const tenant = `${CLOUD}/cloud-regions/cloud-region/test-aic/testAIC1/tenants/tenant/tenant1`;
    const second = `${CLOUD}/complexes/complex/second`;
    await put(second, SITE);
    const calls = {
      3000: () => api.put(`${V}/network/generic-vnfs/generic-vnf/bare`, {}),
      3007: () => api.get('/aai/v8/network/pnfs'),
      3008: () => api.put(`${host}/relationship-list/relationship`, link('/network/pnfs/pnf/%ff')),
      3016: () => api.get('/aai/v99/network/pnfs'),
      3303: () => api.get(`${V}/network/pnfs?depth=1`),
      4009: () => api.get(host, { 'x-fromappid': '' }),
      4010: () => api.get(host, { 'x-transactionid': '' }),
      4016: () => api.get(`${host}?depth=x`),
      6110: () => remove(api, tenant),
      6114: () => api.get(`${V}/network/pnfs?pnf-name=none`),
      6120: () => api.get(`${host}?format=x`),
      6129: () =>
        api.put(`${host}/relationship-list/relationship`, link('/network/generic-vnfs/generic-vnf/none')),
      6130: () => api.delete(host),
      6131: () => api.delete(`${host}?resource-version=1`),
      6135: () => api.put(`${host}2`, { 'resource-version': '1' }),
      6140: () => api.put(`${host}/relationship-list/relationship`, link(second)),
      6145: () =>
        api.put(
          `${V}${tenant}/relationship-list/relationship`,
          link(`${tenant}/vservers/vserver/vserver1234`),
        ),
      6147: () =>
        api.post(`${V}/bulk/single-transaction`, {
          operations: Array(31).fill({ action: 'put', uri: second, body: {} }),
        }),
      6149: () => api.get(`${V}${second}/relationship-list`),
      9109: async () => api.put(V + tenant, { ...(await get(tenant)), vservers: { vserver: [] } }),
    };
    for (const [code, call] of Object.entries(calls)) {
      const [disposition, category, , , status, number] = new RegExp(`^AAI_${code}=(.*)`, 'm')
        .exec(table)[1]
        .split(':');
      const answer = await call();
      const [[kind, { messageId, variables }]] = Object.entries(answer.body.requestError);
      expect([answer.status, kind, messageId, variables.at(-1)]).toEqual([
        Number(status),
        category === '1' ? 'policyException' : 'serviceException',
        (category === '1' ? 'POL' : 'SVC') + number,
        `ERR.${disposition}.${category}.${code}`,
      ]);
    }
  });
});

/** The OXM's classes. They are read with patterns, so that the test shares nothing with the reader under test. */
function oxmClasses() {
  const attribute = (text, name) => new RegExp(` ${name}="([^"]*)"`).exec(text)?.[1];
  const texts = reference('aai/schema/aai_oxm_v32.xml')
    .toString()
    .replace(/<!--.*?-->/gs, '')
    .split('<java-type ')
    .slice(1);
  return new Map(
    texts.map((text) => [
      attribute(` ${text}`, 'name'),
      {
        name: /<xml-root-element name="([^"]*)"/.exec(text)?.[1],
        isAddressable: text.includes('"uriTemplate"'),
        fields: (text.match(/<xml-element [^>]*>/g) ?? []).map((field) => ({
          name: attribute(field, 'name'),
          type: attribute(field, 'type')?.split('.').at(-1),
          isKey: attribute(field, 'xml-key') === 'true',
          isRequired: attribute(field, 'required') === 'true',
        })),
      },
    ]),
  );
}

/** A URI and a body for each type, parents first. Many of the OXM's own URI templates have slips. */
function nodesIn(classes) {
  const VALUES = { Boolean: true, Long: 7, Integer: 7, Float: 1.5, Double: 1.5, String: 'text' };
  const nodes = new Map();
  const queue = classes
    .get('Inventory')
    .fields.filter(({ name }) => !['search', 'actions', 'nodes', 'aai-internal'].includes(name))
    .map(({ name, type }) => [`/${name}`, classes.get(type)]);
  for (const [uri, holder] of queue) {
    for (const field of holder?.fields ?? []) {
      const held = classes.get(field.type);
      if (!held || nodes.has(held.name) || field.name === 'relationship-list') continue;
      const keys = held.fields
        .filter(({ isKey }) => isKey)
        .map(({ type }) => (type === 'String' ? 'key' : 7));
      const inner = keys.length > 0 ? [uri, held.name, ...keys].join('/') : `${uri}/${field.name}`;
      const required = held.fields.filter(
        ({ isRequired, isKey, type }) => isRequired && !isKey && type in VALUES,
      );
      if (keys.length > 0)
        nodes.set(held.name, [
          inner,
          Object.fromEntries(required.map(({ name, type }) => [name, VALUES[type]])),
        ]);
      if (keys.length > 0 || holder.fields.some(({ isKey }) => isKey) || uri.lastIndexOf('/') === 0)
        queue.push([inner, held]);
    }
  }
  return nodes;
}

describe("with ONAP's OXM", () => {
  it('one node of each addressable type is written, read and deleted', async () => {
    const classes = oxmClasses();
    const nodes = nodesIn(classes);
    const addressable = [...classes.values()].filter(({ isAddressable }) => isAddressable);
    expect([
      addressable.length,
      addressable.map(({ name }) => name).filter((name) => !nodes.has(name)),
    ]).toEqual([205, []]);
    for (const [uri, body] of nodes.values())
      expect([uri, await full.put(V + uri, body)]).toMatchObject([uri, { status: 201 }]);
    for (const [uri, body] of [...nodes.values()].reverse()) {
      const visible = Object.entries(body).filter(([key]) => !key.endsWith('password'));
      expect(await read(full, uri)).toMatchObject(Object.fromEntries(visible));
      expect([uri, (await remove(full, uri)).status, (await full.get(V + uri)).status]).toEqual([
        uri,
        204,
        404,
      ]);
    }
  });

  it('an order is built and removed as with the built-in schema', async () => {
    const before = await holdings(() => full);
    const { state, orderItem } = await runOrder(full, item());
    expect([state, (await holdings(() => full)).stacks]).toEqual(['completed', firewallHoldings(1).stacks]);
    await runOrder(full, item({ action: 'delete', serviceId: orderItem[0].service.id }));
    expect(await holdings(() => full)).toEqual(before);
  });

  it('what was stored under the built-in schema is found, also by properties that only the OXM indexes', async () => {
    await builtIn.halt();
    Object.assign(builtIn.settings, OXM);
    await builtIn.launch();
    expect(await read(builtIn, '/network/pnfs?prov-status=in_service')).toMatchObject({
      pnf: [{ 'pnf-name': 'pnf-1' }],
    });
  });
});
