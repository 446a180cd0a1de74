import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Database } from '@trunkline/database';
import { item, runOrder, TestPlatform } from '@trunkline/testing';

const V = '/aai/latest';
const PSERVERS = '/cloud-infrastructure/pservers';
const REGION = '/cloud-infrastructure/cloud-regions/cloud-region/CloudOwner/RegionOne';

let api, service, vnf;
const get = async (uri) => (await api.get(V + uri)).body;

beforeAll(async () => {
  api = await TestPlatform.start([], { TRUNKLINE_AAI_IMPLIED_DELETE: 'gardener:software-version' });
  const order = (id) => runOrder(api, item({ name: id }), { relatedParty: [{ id, role: 'ONAPcustomer' }] });
  service = `/nodes/service-instance/${(await order('north')).orderItem[0].service.id}`;
  await order('south');
  vnf = (await get(`${service}/related-to/generic-vnfs?format=pathed`)).results[0]['resource-link'].slice(
    '/aai/v32'.length,
  );
});
afterAll(() => api.stop());

describe('a format', () => {
  const link = () => `/aai/v32${vnf}`;
  const neighbours = expect.arrayContaining(
    ['service-instance', 'vf-module'].map((type) => expect.objectContaining({ 'node-type': type })),
  );
  it.each([
    ['count', () => ({ 'generic-vnf': 1 })],
    ['id', () => ({ 'resource-link': expect.stringMatching(/resources\/id\/\d+$/) })],
    ['pathed', () => ({ 'resource-type': 'generic-vnf', 'resource-link': link() })],
    ['pathed_resourceversion', () => ({ 'resource-link': link(), 'resource-version': expect.any(String) })],
    ['resource', () => ({ 'generic-vnf': { 'orchestration-status': 'Active' } })],
    ['resource_and_url', () => ({ url: link(), 'generic-vnf': { 'in-maint': false } })],
    ['simple', () => ({ url: link(), properties: { 'in-maint': false }, 'related-to': neighbours })],
    ['raw', () => ({ properties: { 'aai-uri': vnf }, 'related-to': neighbours })],
  ])('%s wraps each node', async (format, expected) => {
    expect(await get(`${service}/related-to/generic-vnfs?format=${format}`)).toMatchObject({
      results: [expected()],
    });
  });

  it('id gives a link that leads to the node', async () => {
    const [{ 'resource-link': byId }] = (await get(`${vnf}?format=id`)).results;
    expect((await api.get(byId)).body).toEqual(await get(vnf));
  });
});

describe('a nodes query', () => {
  it.each([
    ['service-instance-name:EQUALS:north', 1],
    ['service-instance-name:DOES-NOT-EQUAL:north&filter=orchestration-status:EXISTS:', 1],
    ['colour:DOES-NOT-EXIST:', 2],
    ['colour:EXISTS:', 0],
  ])('for %s finds %i', async (filter, count) => {
    expect(
      (await get(`/search/nodes-query?search-node-type=service-instance&filter=${filter}`))['result-data'],
    ).toHaveLength(count);
  });
});

describe('XML', () => {
  it('is read and written', async () => {
    const uri = `${V}${PSERVERS}/pserver/xml`;
    await api.put(
      uri,
      '<pserver xmlns="x"><fqdn>a &amp; b</fqdn><number-of-cpus>4</number-of-cpus></pserver>',
      { 'content-type': 'application/xml' },
    );
    const node = (await api.get(uri)).body;
    expect(node).toMatchObject({ fqdn: 'a & b', 'number-of-cpus': 4 });
    const xml = (await api.get(uri, { accept: 'application/xml' })).body;
    expect([String(xml).includes('<in-maint>false</in-maint>'), (await api.put(uri, xml)).status]).toEqual([
      true,
      200,
    ]);
    await api.delete(`${uri}?resource-version=${(await api.get(uri)).body['resource-version']}`);
  });

  it('with entities of its own is refused', async () => {
    const { status, body } = await api.put(
      `${V}${PSERVERS}/pserver/bomb`,
      '<!DOCTYPE p [<!ENTITY a "b">]><pserver><fqdn>&a;</fqdn></pserver>',
    );
    expect([status, body.requestError.serviceException.variables[2]]).toEqual([
      400,
      expect.stringContaining('Not valid XML'),
    ]);
  });
});

describe('writes', () => {
  it('in the older bulk succeed or fail by transaction', async () => {
    const put = (...names) => ({ put: names.map((name) => ({ uri: `/network/${name}`, body: {} })) });
    const { body } = await api.put(`${V}/bulkprocess`, {
      transactions: [put('pnfs/pnf/lost', 'generic-vnfs/generic-vnf/no-type'), put('pnfs/pnf/kept')],
    });
    expect(
      body.transaction.map((each) => each.put.flatMap((operation) => Object.keys(operation.body))),
    ).toEqual([['400', '400'], ['201']]);
    expect((await get('/network/pnfs')).pnf).toMatchObject([{ 'pnf-name': 'kept' }]);
  });

  it('drop a child by omission only for a caller that is listed', async () => {
    const uri = `${V}/network/pnfs/pnf/pruned`;
    const versions = (...ids) => ({
      'software-versions': { 'software-version': ids.map((id) => ({ 'software-version-id': id })) },
    });
    await api.put(uri, versions('old'));
    const prune = async (caller) =>
      (await api.put(uri, { ...(await api.get(uri)).body, ...versions('new') }, { 'x-fromappid': caller }))
        .status;
    expect([await prune('other'), await prune('Gardener')]).toEqual([403, 200]);
    expect((await api.get(`${uri}?depth=1`)).body).toMatchObject(versions('new'));
  });
});

describe('pages', () => {
  it('hold every node once, in order, across gaps in the ids', async () => {
    const database = await Database.open(api.database.url, []);
    await database.query(
      `INSERT INTO aai.node SELECT 1000000 + n * n, 'pserver', '${PSERVERS}/pserver/' || n, NULL, NULL, 1, jsonb_build_object('hostname', n::text)
       FROM generate_series(1, 200) n`,
    );
    await database.close();
    const gone = [1, 64, 65, 199];
    for (const name of gone) await api.delete(`${V}${PSERVERS}/pserver/${name}?resource-version=1`);
    const names = [];
    for (let index = 1; index <= 6; index++) {
      const { body, headers } = await api.get(`${V}${PSERVERS}?resultIndex=${index}&resultSize=37`);
      expect([headers.get('total-results'), headers.get('total-pages')]).toEqual(['196', '6']);
      names.push(...body.pserver.map(({ hostname }) => Number(hostname)));
    }
    expect(names).toEqual(
      Array.from({ length: 200 }, (_, index) => index + 1).filter((name) => !gone.includes(name)),
    );
  });
});

describe('dependencies', () => {
  it("give a service's whole topology, and nothing of another that shares its tenant", async () => {
    const { root, nodes, edges } = await get(`${service}/topology`);
    const typesOf = (role) =>
      nodes
        .filter((node) => node.role === role)
        .map((node) => node['node-type'])
        .sort();
    expect(typesOf('part').filter((type) => !['vserver', 'vnfc', 'subnet'].includes(type))).toEqual([
      'generic-vnf',
      'l3-network',
      'service-instance',
      'vf-module',
      'vf-module',
    ]);
    expect(typesOf('context')).toEqual(
      expect.arrayContaining(['customer', 'tenant', 'cloud-region', 'owning-entity']),
    );
    expect(JSON.stringify(nodes)).not.toContain('south');
    const ends = new Set(edges.flatMap(({ from, to }) => [from, to]));
    expect([ends.has(root), ends]).toEqual([true, new Set(nodes.map(({ id }) => id))]);
  });

  it('name the services and customers that rest on a node', async () => {
    const host = `${PSERVERS}/pserver/host`;
    await api.put(V + host, {});
    const customers = async (uri) =>
      (await get(`${uri}/dependents`)).customers.map(({ properties }) => properties['global-customer-id']);
    expect(await customers(host)).toEqual([]);
    const server = (await get(`${service}/topology`)).nodes.find((node) => node['node-type'] === 'vserver');
    await api.put(`${server.url}/relationship-list/relationship`, { 'related-link': host });
    expect([await customers(host), await customers(vnf), await customers(REGION)]).toEqual([
      ['north'],
      ['north'],
      ['north', 'south'],
    ]);
  });
});
