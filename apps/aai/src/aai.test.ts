import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Database } from '@trunkline/database';
import { TestPlatform } from '@trunkline/testing';

const V = '/aai/v27';
const REGION = '/cloud-infrastructure/cloud-regions/cloud-region/owner/region';
const vnf = (id) => `/network/generic-vnfs/generic-vnf/${id}`;
const pserver = (name) => `/cloud-infrastructure/pservers/pserver/${name}`;
const service = (customer, id) =>
  `/business/customers/customer/${customer}/service-subscriptions/service-subscription/vpn/service-instances/service-instance/${id}`;
const related = (...uris) => ({
  'relationship-list': { relationship: uris.map((uri) => ({ 'related-link': uri })) },
});

let api, database;
beforeAll(async () => {
  api = await TestPlatform.start(['aai']);
  database = await Database.open(api.database.url, []);
  await database.query(`INSERT INTO events.subscription VALUES ('AAI-EVENT', 'test')`);
  for (const customer of ['acme', 'zenith']) {
    const body = {
      'subscriber-name': customer,
      'service-subscriptions': { 'service-subscription': { 'service-type': 'vpn' } },
    };
    await put(`/business/customers/customer/${customer}`, body);
  }
  await put(REGION, { tenants: { tenant: [{ 'tenant-id': 't', 'tenant-name': 'T' }] } });
});
afterAll(async () => {
  await database.close();
  await api.stop();
});

const put = (uri, body = {}) => api.put(V + uri, body);
const get = async (uri) => (await api.get(V + uri)).body;
const remove = async (uri) =>
  api.delete(`${V}${uri}?resource-version=${(await get(uri))['resource-version']}`);
const bulk = (...operations) =>
  api.post(`${V}/bulk/single-transaction`, {
    operations: operations.map(([action, uri, body]) => ({ action, uri, body })),
  });
const refusal = ({ status, body }) => [
  status,
  Object.values(body.requestError)[0].variables.at(-1).split('.').at(-1),
];
const takeEvents = async () =>
  (
    await database.query(
      `WITH gone AS (DELETE FROM events.message WHERE queue = 'test' RETURNING *) SELECT payload FROM gone ORDER BY id`,
    )
  ).map(({ payload }) => payload);

describe('nodes', () => {
  it('take their keys from the URI and fill in defaults', async () => {
    expect((await put(vnf('a%20b%2Fc'), { 'vnf-type': 'x', 'in-maint': 'true' })).status).toBe(201);
    expect(await get(`${vnf('a%20b%2Fc')}/`)).toEqual({
      'vnf-id': 'a b/c',
      'vnf-type': 'x',
      'in-maint': true,
      'is-closed-loop-disabled': false,
      'resource-version': expect.stringMatching(/^\d{13}$/),
    });
  });

  it('are replaced by PUT and merged by PATCH', async () => {
    await put(pserver('edit'), { fqdn: 'one', 'equip-type': 'rack' });
    expect(
      (await put(pserver('edit'), { ...(await get(pserver('edit'))), fqdn: undefined, purpose: 'lab' }))
        .status,
    ).toBe(200);
    await api.post(V + pserver('edit'), { purpose: null, ptnii: 'p' }, { 'x-http-method-override': 'PATCH' });
    expect(Object.keys(await get(pserver('edit'))).sort()).toEqual([
      'equip-type',
      'hostname',
      'in-maint',
      'ptnii',
      'resource-version',
    ]);
  });

  it.each([
    ['a missing property', () => put(vnf('bad')), [400, '3000']],
    ['a version on create', () => put(pserver('new'), { 'resource-version': '1' }), [412, '6135']],
    ['no version on update', () => put(REGION), [412, '6130']],
    ['a stale version on delete', () => api.delete(`${V}${REGION}?resource-version=1`), [412, '6131']],
    ['a missing parent', () => put(service('nobody', 's')), [404, '6114']],
    [
      'a model that is not loaded',
      () => put(service('acme', 'm'), { 'model-invariant-id': 'i', 'model-version-id': 'v' }),
      [404, '6114'],
    ],
    ['a missing edge target', () => put(service('acme', 'e'), related(vnf('absent'))), [404, '6129']],
    [
      'an edge without a rule',
      () =>
        put('/business/owning-entities/owning-entity/odd', {
          'owning-entity-name': 'odd',
          ...related(REGION),
        }),
      [400, '6107'],
    ],
    [
      'dropping a child by omission',
      async () => put(REGION, { ...(await get(REGION)), tenants: { tenant: [] } }),
      [403, '9109'],
    ],
    ['deleting a region that has a tenant', () => remove(REGION), [400, '6110']],
    ['a bad depth', () => api.get(`${V}${REGION}?depth=deep`), [400, '4016']],
    ['a retired version', () => api.get(`/aai/v8${REGION}`), [410, '3007']],
    ['a call without a caller', () => api.get(V + REGION, { 'x-fromappid': '' }), [400, '4009']],
    ['a body that is not JSON', () => put(pserver('x'), '{'), [400, '3000']],
  ])('refuse %s', async (_name, call, expected) => {
    expect(refusal(await call())).toEqual(expected);
  });

  it('let exactly one of 50 writers with the same version win', async () => {
    await put(pserver('race'));
    const node = await get(pserver('race'));
    const answers = await Promise.all(
      Array.from({ length: 50 }, (_, writer) => put(pserver('race'), { ...node, purpose: writer })),
    );
    expect(answers.filter(({ status }) => status === 412)).toHaveLength(49);
    expect((await get(pserver('race'))).purpose).toBe(answers.findIndex(({ status }) => status === 200));
  });

  it('lose none of many patches at once', async () => {
    await put(pserver('busy'));
    const fields = Array.from({ length: 20 }, (_, index) => `field-${index}`);
    await Promise.all(fields.map((field) => api.patch(V + pserver('busy'), { [field]: 'x' })));
    expect(Object.keys(await get(pserver('busy')))).toEqual(expect.arrayContaining(fields));
  });

  it('keep a service instance id unique across customers', async () => {
    await put(service('acme', 'once'));
    expect(refusal(await put(service('zenith', 'once')))).toEqual([400, '6117']);
  });

  it('never return a password, nor store it in the clear', async () => {
    const uri = `${REGION}/esr-system-info-list/esr-system-info/vim`;
    await put(uri, { 'user-name': 'admin', password: 'open-sesame', 'system-type': 'VIM' });
    expect((await put(uri, await get(uri))).status).toBe(200);
    const [{ properties }] = await database.query(
      `SELECT properties FROM aai.node WHERE type = 'esr-system-info'`,
    );
    expect(properties.password).toMatch(/^v1\./);
    expect(JSON.stringify([await get(`${REGION}?depth=all`), await takeEvents()])).not.toMatch(
      /open-sesame|password/,
    );
  });
});

describe('edges', () => {
  it('show at both ends, and change both versions', async () => {
    await put(service('acme', 'linked'), { 'service-instance-name': 'Linked' });
    const before = await get(service('acme', 'linked'));
    await put(vnf('linked'), { 'vnf-type': 'x', ...related(service('acme', 'linked')) });
    const after = await get(service('acme', 'linked'));
    expect(after['resource-version']).not.toBe(before['resource-version']);
    expect(after['relationship-list'].relationship).toMatchObject([{ 'related-link': V + vnf('linked') }]);
    expect((await get(`${vnf('linked')}/relationship-list`)).relationship).toEqual([
      {
        'related-to': 'service-instance',
        'relationship-label': 'org.onap.relationships.inventory.ComposedOf',
        'related-link': V + service('acme', 'linked'),
        'relationship-data': [
          { 'relationship-key': 'customer.global-customer-id', 'relationship-value': 'acme' },
          { 'relationship-key': 'service-subscription.service-type', 'relationship-value': 'vpn' },
          { 'relationship-key': 'service-instance.service-instance-id', 'relationship-value': 'linked' },
        ],
        'related-to-property': [
          { 'property-key': 'service-instance.service-instance-name', 'property-value': 'Linked' },
        ],
      },
    ]);
  });

  it('give a VNF to only one of the services that race for it', async () => {
    await put(vnf('wanted'), { 'vnf-type': 'x' });
    const answers = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((number) => put(service('acme', `suitor${number}`), related(vnf('wanted')))),
    );
    expect(answers.filter(({ status }) => status !== 201).map(refusal)).toEqual(Array(5).fill([400, '6140']));
  });

  it('can be added and removed by their keys', async () => {
    await put(vnf('placed'), { 'vnf-type': 'x' });
    const keys = {
      'cloud-region.cloud-owner': 'owner',
      'cloud-region.cloud-region-id': 'region',
      'tenant.tenant-id': 't',
    };
    const data = Object.entries(keys).map(([key, value]) => ({
      'relationship-key': key,
      'relationship-value': value,
    }));
    const [uri, body] = [
      `${vnf('placed')}/relationship-list/relationship`,
      { 'related-to': 'tenant', 'relationship-data': data },
    ];
    expect([
      (await put(uri, body)).status,
      (await put(uri, body)).status,
      (await api.delete(V + uri, body)).status,
    ]).toEqual([200, 200, 204]);
    expect(refusal(await api.get(`${V}${vnf('placed')}/relationship-list`))).toEqual([404, '6149']);
  });

  it('hold a model version while an instance names it', async () => {
    const model = '/service-design-and-creation/models/model/i';
    await put(model, {
      'model-type': 'service',
      'model-vers': { 'model-ver': [{ 'model-version-id': 'v', 'model-name': 'M', 'model-version': '1' }] },
    });
    await put(service('acme', 'modelled'), { 'model-invariant-id': 'i', 'model-version-id': 'v' });
    expect(refusal(await remove(model))).toEqual([400, '6110']);
    await remove(service('acme', 'modelled'));
    expect((await remove(model)).status).toBe(204);
  });
});

describe('reads', () => {
  it('nest children down to the depth asked for', async () => {
    await put(service('zenith', 'deep'));
    const subscription = async (depth) =>
      (await get(`/business/customers/customer/zenith?depth=${depth}`))['service-subscriptions']?.[
        'service-subscription'
      ][0];
    expect(await subscription(0)).toBeUndefined();
    expect(await subscription(1)).not.toHaveProperty('service-instances');
    expect((await subscription('all'))['service-instances']['service-instance']).toMatchObject([
      { 'service-instance-id': 'deep' },
    ]);
  });

  it('find a node without its ancestors, also after it is renamed', async () => {
    await put(service('acme', 'found'), { 'service-instance-name': 'old' });
    await api.patch(V + service('acme', 'found'), { 'service-instance-name': 'new' });
    expect(
      (await get('/nodes/service-instances/service-instance/found?format=resource_and_url')).results[0].url,
    ).toBe(V + service('acme', 'found'));
    expect(await get('/nodes/service-instances?service-instance-name=new&format=count')).toEqual({
      results: [{ 'service-instance': 1 }],
    });
    expect(refusal(await api.get(`${V}/nodes/service-instances?service-instance-name=old`))).toEqual([
      404,
      '6114',
    ]);
  });

  it('page in the order of creation, with totals', async () => {
    await bulk(...[1, 2, 3, 4, 5].map((number) => ['put', `/network/pnfs/pnf/p${number}`, {}]));
    const { body, headers } = await api.get(`${V}/network/pnfs?resultIndex=2&resultSize=2`);
    expect([
      body.pnf.map((pnf) => pnf['pnf-name']),
      headers.get('total-results'),
      headers.get('total-pages'),
    ]).toEqual([['p3', 'p4'], '5', '3']);
  });
});

describe('bulk and events', () => {
  it('change nothing and send nothing when one operation fails', async () => {
    await takeEvents();
    const { status, body } = await bulk(['put', pserver('half'), {}], ['patch', pserver('absent'), {}]);
    expect([status, body.requestError.serviceException.variables[2]]).toEqual([
      404,
      expect.stringContaining(
        `Operation 1 with action (PATCH) on uri (${pserver('absent')}) failed with status code (404)`,
      ),
    ]);
    expect([(await api.get(V + pserver('half'))).status, await takeEvents()]).toEqual([404, []]);
  });

  it('send one event per node, nested from the top, for a cascade too', async () => {
    await takeEvents();
    const module = `${vnf('doomed')}/vf-modules/vf-module/m`;
    await bulk(
      ['put', vnf('doomed'), { 'vnf-type': 'x' }],
      ['put', module, {}],
      ['patch', module, { 'vf-module-name': 'M' }],
    );
    await remove(vnf('doomed'));
    const events = await takeEvents();
    expect(
      events.map((event) => `${event['event-header'].action} ${event['event-header']['entity-type']}`),
    ).toEqual(['CREATE generic-vnf', 'CREATE vf-module', 'DELETE vf-module', 'DELETE generic-vnf']);
    expect(events[1]).toMatchObject({
      'event-header': {
        'entity-link': `/aai/v32${module}`,
        'top-entity-type': 'generic-vnf',
        'source-name': 'test',
        timestamp: expect.stringMatching(/^\d{8}-(\d\d:){3}\d{3}$/),
      },
      entity: { 'vnf-id': 'doomed', 'vf-modules': { 'vf-module': [{ 'vf-module-name': 'M' }] } },
    });
  });
});
