import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Database } from '@trunkline/database';
import {
  CATALOG,
  EDGE_FIREWALL,
  holdings,
  INVENTORY,
  item,
  LOG_STORE,
  onboard,
  ORDERS,
  outcomeOf,
  placeStandard,
  runOrder,
  runStandard,
  serverTemplate,
  STANDARD_ORDERS,
  standardItem,
  standardOrderEnd,
  TestPlatform,
} from '@trunkline/testing';

const TYPED = {
  'service.yaml': `tosca_definitions_version: tosca_simple_yaml_1_3
metadata: {name: typed, instantiationType: A-la-carte}
topology_template:
  inputs:
    site: {type: string, constraints: [{pattern: '[a-z]+'}, {max_length: 8}]}
    ports: {type: integer, default: 2, constraints: [{in_range: [1, 4]}]}
    tier: {type: string, default: gold, constraints: [{valid_values: [gold, tin]}]}
    vlans: {type: list, entry_schema: {type: integer}, required: false}
    labels: {type: map, entry_schema: string, required: false}
  node_templates:
    vnf: {type: trunkline.nodes.Vnf, properties: {site: {get_input: site}}, artifacts: {base: base.yaml}}
`,
  'base.yaml': serverTemplate('site'),
};
let api, typed;

beforeAll(async () => {
  api = await TestPlatform.start();
  typed = (await onboard(api, TYPED)).uuid;
});
afterAll(() => api.stop());

const get = async (path) => (await api.get(path)).body;
const serviceIdOf = (order) => order.serviceOrderItem[0].service.id;
const stacks = async (prefix = '') =>
  (await get('/sandbox/stacks')).map(({ name }) => name).filter((name) => name.startsWith(prefix));

describe('a standard order', () => {
  it('builds the whole of an a-la-carte model, and shows it in the inventory', async () => {
    const values = { site: 'oslo', vlans: [1, 2], labels: { a: 'b' } };
    const party = { relatedParty: [{ id: 'acme', role: 'Customer', name: 'Acme' }] };
    const order = await runStandard(
      api,
      standardItem({ specification: typed, name: 'whole', values }),
      party,
    );
    expect([outcomeOf(order), await stacks()]).toEqual([['completed', 'completed'], [expect.any(String)]]);

    const service = await get(`${INVENTORY}/service/${serviceIdOf(order)}`);
    expect(service).toMatchObject({
      name: 'whole',
      state: 'active',
      relatedParty: [{ id: 'acme' }],
      serviceCharacteristic: Object.entries(values).map(([name, value]) => ({ name, value })),
      supportingResource: [{ '@referredType': 'generic-vnf' }],
      serviceOrderItem: [{ serviceOrderId: order.id, itemId: '1', itemAction: 'add' }],
    });
    expect(
      await get(`${INVENTORY}/service?relatedParty.id=acme&serviceCharacteristic.value=oslo&state=active`),
    ).toEqual([service]);
    expect(await get(new URL(service.supportingResource[0].href).pathname)).toMatchObject({
      relatedParty: [{ id: 'acme' }],
    });

    const removal = standardItem({ action: 'delete', serviceId: service.id });
    expect(outcomeOf(await runStandard(api, removal))).toEqual(['rejected', 'rejected 106']);
    expect(outcomeOf(await runStandard(api, removal, party))).toEqual(['completed', 'completed']);
    expect([await get(`${INVENTORY}/service?relatedParty.id=acme`), await stacks()]).toEqual([[], []]);
  });

  it('is rejected for each characteristic that does not fit the specification', async () => {
    const values = { ports: 9, tier: 'lead', vlans: [1, 'x'], labels: 'plain', colour: 'red' };
    const order = await runStandard(api, standardItem({ specification: typed, name: 'unfit', values }));
    expect([order.state, ...order.serviceOrderItem[0].errorMessage.map(({ reason }) => reason)]).toEqual([
      'rejected',
      'The specification has no input or template parameter named colour',
      'site is required',
      'ports must be at most 4',
      'tier must be one of gold, tin',
      'vlans has the entry 1, which must be a whole number',
      'labels must be an object',
    ]);
  });

  it('keeps extension attributes and nested items, and finds an order by them', async () => {
    const child = { ...standardItem({ id: '1.1', specification: LOG_STORE }), 'x-cost': 7 };
    const parent = {
      ...standardItem({ specification: LOG_STORE, service: { colour: { rgb: [1, null] } } }),
      serviceOrderItem: [child],
    };
    const rest = {
      '@type': 'Rush',
      channel: { href: 'not a link' },
      note: [{ text: 'hello', mood: 'fine' }],
    };
    const order = await runStandard(api, parent, rest);
    expect(order).toMatchObject({
      ...rest,
      serviceOrderItem: [
        { service: { colour: { rgb: [1, null] } }, serviceOrderItem: [{ 'x-cost': 7, state: 'completed' }] },
      ],
    });
    expect(await get(`${STANDARD_ORDERS}?note.mood=fine&serviceOrderItem.x-cost.gt=6&fields=state`)).toEqual([
      { id: order.id, href: order.href, state: 'completed' },
    ]);
  });

  it('modifies a service under its id, rebuilding it only for a difference', async () => {
    const serviceId = serviceIdOf(
      await runStandard(api, standardItem({ name: 'kept', values: { lan_cidr: '10.1.0.0/24' } })),
    );
    const modify = async (options) => {
      expect(
        outcomeOf(await runStandard(api, standardItem({ action: 'modify', serviceId, ...options }))),
      ).toEqual(['completed', 'completed']);
      return [(await get(`${INVENTORY}/service/${serviceId}`)).state, ...(await stacks('kept-lan'))];
    };
    expect(await modify({ service: { state: 'inactive' } })).toEqual(['inactive', 'kept-lan-001']);
    expect(await modify({ values: { lan_cidr: '10.1.0.0/24' }, service: { state: 'active' } })).toEqual([
      'active',
      'kept-lan-001',
    ]);
    expect(await modify({ values: { flavor: 'large' } })).toEqual(['active', 'kept-lan-002']);
    expect((await get('/sandbox/stacks/kept-lan-002')).parameters.cidr).toBe('10.1.0.0/24');
  });

  it('leaves a service alone whose replacement SO would refuse', async () => {
    const serviceId = serviceIdOf(
      await runStandard(api, standardItem({ name: 'spared', specification: LOG_STORE })),
    );
    const before = await stacks();
    const order = await runStandard(api, standardItem({ action: 'modify', serviceId, name: 'not a name' }));
    expect([outcomeOf(order), await stacks()]).toEqual([['rejected', 'rejected 105'], before]);
  });

  it('goes to the cloud region that a place or a characteristic names', async () => {
    const regions = '/aai/v27/cloud-infrastructure/cloud-regions/cloud-region';
    const [login] = (await get(`${regions}/CloudOwner/RegionOne/esr-system-info-list`))['esr-system-info'];
    await api.put(`${regions}/Other/Edge`, {
      tenants: { tenant: [{ 'tenant-id': 'sandbox', 'tenant-name': 'far' }] },
      'esr-system-info-list': {
        'esr-system-info': [{ ...login, password: 'unknown', 'resource-version': undefined }],
      },
    });
    // No reader is shown the sandbox's password, so the second region gets it in the database.
    const database = await Database.open(api.database.url, []);
    await database.query(
      `UPDATE aai.node SET properties = (SELECT properties FROM aai.node WHERE type = $1 ORDER BY id LIMIT 1) WHERE type = $1`,
      ['esr-system-info'],
    );
    await database.close();
    const order = (options) => runStandard(api, standardItem({ specification: LOG_STORE, ...options }));
    const place = [
      { role: 'address', name: '1 Main St' },
      { role: 'site', id: 'Other/Edge' },
    ];

    for (const choice of [{ values: { cloudRegion: 'Edge' } }, { service: { place } }]) {
      const placed = await order(choice);
      expect(outcomeOf(placed)).toEqual(['completed', 'completed']);
      const { supportingResource } = await get(`${INVENTORY}/service/${serviceIdOf(placed)}`);
      expect(
        JSON.stringify(await get(`/aai/v27/network/generic-vnfs/generic-vnf/${supportingResource[0].id}`)),
      ).toContain('cloud-region/Other/Edge');
    }
    const lost = await order({ service: { place: [{ role: 'cloudRegion', id: 'Nowhere' }] } });
    expect([lost.state, JSON.stringify(lost.errorMessage)]).toEqual([
      'rejected',
      expect.stringContaining('no cloud region Nowhere'),
    ]);
  });

  it.each([
    [{ serviceOrderItem: [{ id: '1', service: {} }] }, 'serviceOrderItem[0].action is required'],
    [
      { serviceOrderItem: [{ id: '1', action: 'add', service: {} }] },
      'serviceOrderItem[0].service.serviceSpecification is required',
    ],
    [{ serviceOrderItem: [{ ...standardItem(), quantity: 3 }] }, 'serviceOrderItem[0].quantity must be 1'],
    [{ serviceOrderItem: [standardItem({ reliesOn: ['9'] })] }, 'orderItem.itemId must be the id of an item'],
    [
      { serviceOrderItem: [standardItem({ service: { state: 'reserved' } })] },
      'service.state must be active or inactive',
    ],
    [
      { serviceOrderItem: [{ ...standardItem(), serviceOrderItem: [standardItem()] }] },
      'serviceOrderItem[0].serviceOrderItem[0].id 1 is used',
    ],
    [
      { serviceOrderItem: [standardItem()], requestedStartDate: '0000-01-01' },
      'requestedStartDate must be an ISO 8601 date',
    ],
    [{ serviceOrderItem: [standardItem()], note: [{}] }, 'note[0].text is required'],
    ['[', 'Not valid JSON'],
  ])('is refused as %j', async (body, message) => {
    expect(await api.post(STANDARD_ORDERS, body)).toMatchObject({
      status: 400,
      body: { code: '400', reason: 'Bad Request', message: expect.stringContaining(message) },
    });
  });
});

describe('a dry run', () => {
  it.each([
    [STANDARD_ORDERS, { serviceOrderItem: [standardItem()] }],
    [ORDERS, { orderItem: [item()] }],
  ])('at %s gives the plan and changes nothing', async (path, order) => {
    const snapshot = () =>
      Promise.all([
        holdings(() => api),
        get(`${ORDERS}?fields=id`),
        get('/aai/v27/business/customers?format=count'),
      ]);
    const before = await snapshot();
    const { status, body } = await api.post(`${path}?dryRun=true`, {
      ...order,
      relatedParty: [{ id: 'dry', role: 'ONAPcustomer' }],
    });
    expect([status, body.id, body.plan.resources.map(({ kind }) => kind)]).toEqual([
      200,
      undefined,
      ['service', 'network', 'vnf', 'vfModule', 'vfModule'],
    ]);
    expect(body.plan.steps[0]).toMatchObject({
      itemId: '1',
      operation: 'create',
      block: 'AssignServiceInstanceBB',
    });
    expect(await snapshot()).toEqual(before);
  });

  it('says why an order would be rejected', async () => {
    const { status, body } = await api.post(`${STANDARD_ORDERS}?dry-run`, {
      serviceOrderItem: [standardItem({ specification: 'none' })],
    });
    expect([status, body.message]).toEqual([
      400,
      expect.stringContaining('Item 1, serviceSpecification.id (102)'),
    ]);
  });
});

describe('an Idempotency-Key', () => {
  it('makes one order of many repeats, and refuses another body', async () => {
    const serviceOrderItem = [standardItem({ specification: 'none' })];
    const post = (body) => api.post(STANDARD_ORDERS, body, { 'idempotency-key': 'once' });
    const answers = await Promise.all([
      ...Array.from({ length: 9 }, () => post({ externalId: 'once', serviceOrderItem })),
      post({ serviceOrderItem, externalId: 'once' }),
    ]);
    const [only, ...others] = await get(`${STANDARD_ORDERS}?externalId=once`);
    expect([others, answers.map(({ status, body }) => [status, body.id])]).toEqual([
      [],
      Array(10).fill([201, only.id]),
    ]);
    expect(await post({ externalId: 'twice', serviceOrderItem })).toMatchObject({
      status: 409,
      body: { message: expect.stringContaining(only.id) },
    });
  });
});

describe('lists', () => {
  let ids;
  beforeAll(async () => {
    ids = [];
    for (const [priority, requestedStartDate] of [
      ['2', '2099-01-03'],
      ['0', '2099-01-01'],
      ['1', '2099-01-02'],
    ])
      ids.push(
        await placeStandard(api, standardItem(), { category: 'listed', priority, requestedStartDate }),
      );
  });

  it.each([
    ['', [0, 1, 2], 3],
    ['offset=1&limit=1', [1], 3],
    ['limit=0', [], 3],
    ['sort=-priority', [0, 2, 1], 3],
    ['sort=state,requestedStartDate&limit=2', [1, 2], 3],
    ['priority=0,2', [0, 1], 2],
    ['priority=0;priority=1', [1, 2], 2],
    ['priority.ne=0', [0, 2], 2],
    ['requestedStartDate.gte=2099-01-02T01:00%2B01:00', [0, 2], 2],
    ['requestedStartDate%3C2099-01-02', [1], 1],
    ['orderDate.lt=2020-01-01', [], 0],
    [
      `serviceOrderItem.service.serviceSpecification.id=${EDGE_FIREWALL}&state=acknowledged,held`,
      [0, 1, 2],
      3,
    ],
    ['unheard.of=%22%27', [], 0],
  ])('answer ?%s', async (query, expected, total) => {
    const { body, headers } = await api.get(`${STANDARD_ORDERS}?category=listed&${query}`);
    expect([
      body.map(({ id }) => ids.indexOf(id)),
      headers.get('x-total-count'),
      headers.get('x-result-count'),
    ]).toEqual([expected, String(total), String(expected.length)]);
  });

  it.each([
    ['orderDate.gt=soon', 'orderDate must be an ISO 8601 date'],
    ['offset=-1', 'offset must be a whole number'],
    ['description.regex=a', 'not supported'],
  ])('refuse ?%s', async (query, message) => {
    expect(await api.get(`${STANDARD_ORDERS}?${query}`)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining(message) },
    });
  });

  it('show an order of either dialect in the other', async () => {
    const { id } = await runOrder(api, item({ specification: LOG_STORE, values: { size_gb: '5' } }));
    expect((await standardOrderEnd(api, id)).serviceOrderItem[0].service.serviceCharacteristic).toEqual([
      { name: 'size_gb', value: '5' },
    ]);
    expect(await get(`/nbi/api/v3/serviceOrder/${ids[0]}`)).toMatchObject({
      priority: '2',
      orderItem: [{ action: 'add' }],
    });
  });
});

describe('the catalog', () => {
  it('gives each input its type, default and constraints in both dialects', async () => {
    const [specification] = await get(`${CATALOG}/serviceSpecification?specCharacteristic.name=vlans`);
    expect(specification).toMatchObject({ id: typed, lifecycleStatus: 'Launched' });
    expect(specification.specCharacteristic).toMatchObject([
      { name: 'site', valueType: 'string', minCardinality: 1, regex: '^(?:[a-z]+)$' },
      {
        valueType: 'integer',
        minCardinality: 0,
        characteristicValueSpecification: [
          { value: 2, isDefault: true },
          { valueFrom: 1, valueTo: 4 },
        ],
      },
      {
        characteristicValueSpecification: [
          { value: 'gold', isDefault: true },
          { value: 'tin', isDefault: false },
        ],
      },
      { valueType: 'array' },
      { valueType: 'object' },
    ]);
    expect(
      (await get(`/nbi/api/v4/serviceSpecification/${typed}/specificationInputSchema`)).ServiceCharacteristics
        .properties,
    ).toMatchObject({
      ports: { type: 'integer', default: 2, minimum: 1, maximum: 4 },
      vlans: { type: 'array', items: { type: 'integer' } },
      labels: { type: 'object', additionalProperties: { type: 'string' } },
    });
  });

  it('sorts and pages', async () => {
    const { body, headers } = await api.get(
      `${CATALOG}/serviceSpecification?name=typed,log-store,edge-firewall&sort=-name&offset=1&fields=name`,
    );
    expect([body.map(({ name }) => name), headers.get('x-total-count')]).toEqual([
      ['log-store', 'edge-firewall'],
      '3',
    ]);
  });

  it('takes a draft, which cannot be ordered', async () => {
    const draft = {
      name: 'sketch',
      tier: 1,
      specCharacteristic: [{ name: 'speed', valueType: 'number', minCardinality: 1 }],
    };
    const { status, body } = await api.post(`${CATALOG}/serviceSpecification`, draft);
    expect([status, body]).toMatchObject([201, { ...draft, lifecycleStatus: 'In Design' }]);
    expect(await get(`${CATALOG}/serviceSpecification?tier=1`)).toEqual([body]);
    expect((await api.post(`${CATALOG}/serviceSpecification`, draft)).status).toBe(409);
    expect(outcomeOf(await runStandard(api, standardItem({ specification: body.id })))).toEqual([
      'rejected',
      'rejected 107',
    ]);
  });

  it('and the inventory point to the way in which they are changed', async () => {
    expect([
      await api.post(`${INVENTORY}/service`, {}),
      await api.delete(`${CATALOG}/serviceSpecification/${typed}`),
    ]).toMatchObject([
      { status: 405, body: { message: expect.stringContaining('service orders') } },
      { status: 405, body: { message: expect.stringContaining('package') } },
    ]);
  });
});
