import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import {
  EDGE_FIREWALL,
  holdings,
  item,
  LOG_STORE,
  onboard,
  ORDER_EVENTS,
  orderEnd,
  ORDERS,
  plainPackage,
  runOrder,
  startListener,
  TestPlatform,
  until,
} from '@trunkline/testing';

const NBI = '/nbi/api/v4';
let api;
const cleanUps = [];

beforeAll(async () => {
  api = await TestPlatform.start();
});
afterEach(async () => {
  await api.put('/sandbox/faults', []);
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});
afterAll(() => api.stop());

async function subscribe(query) {
  const listener = await startListener();
  const { body } = await api.post(`${NBI}/hub`, { callback: listener.url, query });
  cleanUps.push(() => api.delete(`${NBI}/hub/${body.id}`), listener.close);
  return listener;
}
const customer = (id) => ({ relatedParty: [{ id, role: 'ONAPcustomer' }] });
const summary = (order) => [
  order.state,
  ...order.orderItem.map((each) => [each.state, ...each.orderItemMessage.map(({ code }) => code)].join(' ')),
];
const heard = (listener) =>
  listener.events.map(({ eventType, event }) =>
    eventType.includes('Item') ? `item ${event.orderItem[0].id} ${event.orderItem[0].state}` : event.state,
  );

describe('an order', () => {
  it('becomes a running service, which a delete order removes again', async () => {
    const before = await holdings(() => api);
    const { status, headers, body } = await api.post(`${ORDERS}/`, {
      externalId: 'e1',
      orderItem: [item({ name: 'shop' })],
    });
    expect([status, headers.get('location')]).toEqual([201, `${api.url}${ORDERS}/${body.id}`]);
    expect(body).toMatchObject({
      id: expect.stringMatching(/^[\da-f]{24}$/),
      state: 'acknowledged',
      relatedParty: null,
      orderItem: [{ percentProgress: '0' }],
    });

    const order = await orderEnd(api, body.id);
    expect(order).toMatchObject({
      state: 'completed',
      completionDateTime: expect.stringMatching(/Z$/),
      orderItem: [{ percentProgress: '100' }],
    });
    const serviceId = order.orderItem[0].service.id;
    expect((await api.get(`${NBI}/service/${serviceId}`)).body).toMatchObject({
      name: 'shop',
      state: 'Active',
      relatedParty: { id: 'generic' },
      serviceSpecification: { id: EDGE_FIREWALL, name: 'edge-firewall' },
      supportingResource: [{ '@referredType': 'ONAP resource' }, { name: 'shop-lan-001' }],
    });

    expect(summary(await runOrder(api, item({ action: 'delete', serviceId })))).toEqual([
      'completed',
      'completed',
    ]);
    expect(await holdings(() => api)).toEqual(before);
  });

  it('starts an item when those that it relies on are complete, and tells the listener in order', async () => {
    const listener = await subscribe(ORDER_EVENTS);
    await runOrder(api, [item({ id: 'B', reliesOn: ['A'] }), item({ id: 'A', specification: LOG_STORE })]);
    await until(() => listener.events.length === 7);
    expect(heard(listener)).toEqual([
      'acknowledged',
      'inProgress',
      'item A inProgress',
      'item A completed',
      'item B inProgress',
      'item B completed',
      'completed',
    ]);
  });

  it('fails what relies on a failure, finishes the rest, and says why', async () => {
    await api.put('/sandbox/faults', [
      { operation: 'createStack', nameContains: 'doomed', fail: 'permanent' },
    ]);
    const listener = await subscribe(
      'eventType=ServiceOrderStateChangeNotification&serviceOrder.state=partial',
    );
    const order = await runOrder(api, [
      item({ id: 'C', reliesOn: ['B'] }),
      item({ id: 'B', reliesOn: ['A'] }),
      item({ id: 'A', name: 'doomed' }),
      item({ id: 'D' }),
    ]);
    expect(summary(order)).toEqual(['partial', 'failed 506', 'failed 506', 'failed 505', 'completed']);
    const { event } = await until(() => listener.events[0]);
    expect(event.orderMessage[0].messageInformation).toMatch(
      /^Item A: .*CreateNetworkBB failed for doomed-lan-001: .*told to fail createStack/,
    );
  });

  it('passes on the entries of an object characteristic, and reports one that matches nothing', async () => {
    const wanted = item({ name: 'typed', values: { colour: 'red' } });
    wanted.service.serviceCharacteristic.push({
      name: 'all',
      valueType: 'object',
      value: { serviceCharacteristicValue: '{"lan_cidr": "10.9.0.0/24"}' },
    });
    expect(summary(await runOrder(api, wanted))).toEqual(['completed', 'completed 109']);
    expect((await api.get('/sandbox/stacks/typed-lan-001')).body.parameters.cidr).toBe('10.9.0.0/24');
  });

  it('makes only the service instance of an a-la-carte model, for a customer that is new', async () => {
    const { uuid } = await onboard(api, plainPackage('bare', undefined, 'instantiationType: A-la-carte'));
    const order = await runOrder(api, item({ specification: uuid }), customer('new/comer'));
    const { body } = await api.get(
      `${NBI}/service/?relatedParty.id=new%2Fcomer&serviceSpecification.id=${uuid}`,
    );
    expect(body).toMatchObject([
      {
        id: order.orderItem[0].service.id,
        name: order.orderItem[0].service.name,
        relatedParty: { id: 'new/comer' },
      },
    ]);
    expect((await api.get(`${NBI}/service/${body[0].id}`)).body.supportingResource).toEqual([]);
  });

  it('replaces the service on modify', async () => {
    const serviceId = (await runOrder(api, item({ name: 'renewed' }))).orderItem[0].service.id;
    const order = await runOrder(
      api,
      item({ action: 'change', serviceId, name: 'renewed', values: { lan_cidr: '10.8.0.0/24' } }),
    );
    expect([summary(order), (await api.get(`${NBI}/service/${serviceId}`)).status]).toEqual([
      ['completed', 'completed'],
      404,
    ]);
    expect((await api.get('/sandbox/stacks/renewed-lan-002')).body.parameters.cidr).toBe('10.8.0.0/24');
  });

  it('gives a name to one of the orders that want it', async () => {
    const want = () => runOrder(api, item({ name: 'prize' }));
    const orders = [...(await Promise.all([want(), want(), want()])), await want()];
    expect(orders.map((order) => summary(order)[1]).sort()).toEqual([
      'completed',
      'failed 105',
      'failed 105',
      'failed 105',
    ]);
    expect(
      (await api.get('/sandbox/stacks')).body.filter(({ name }) => name.startsWith('prize')),
    ).toHaveLength(1);
  });

  it('can be deleted only once it has ended', async () => {
    await api.put('/sandbox/faults', [{ operation: 'createStack', delayMs: 1500, times: 1 }]);
    const { id } = (await api.post(ORDERS, { orderItem: [item()] })).body;
    expect((await api.delete(`${ORDERS}/${id}`)).status).toBe(409);
    await orderEnd(api, id);
    expect([(await api.delete(`${ORDERS}/${id}`)).status, (await api.get(`${ORDERS}/${id}`)).status]).toEqual(
      [204, 404],
    );
  });
});

describe('validation at the POST', () => {
  it.each([
    [{}, 'orderItem cannot be null.'],
    [
      { orderItem: [{ service: {} }] },
      'orderItem[0].id order item id cannot be null. orderItem[0].service.serviceSpecification ServiceSpecification cannot be null.',
    ],
    [{ orderItem: [item({ id: ' ' })] }, 'order item id cannot be empty'],
    [
      { orderItem: [item()], relatedParty: [{ role: 'x' }] },
      'relatedParty[0].id RelatedParty Id cannot be null',
    ],
    [
      { orderItem: [item({ action: 'explode' })] },
      'orderItem[0].action must be one of add, modify, delete, noChange',
    ],
    [{ orderItem: [item({ action: 'delete' })] }, 'serviceOrderItem.service.id is mandatory.'],
    [{ orderItem: [item(), item()] }, 'orderItem[1].id 1 is used by another item'],
    [
      { orderItem: [item({ name: 'x' }), item({ id: '2', name: 'x' })] },
      'orderItem[1].service.name x is used by another item',
    ],
    [
      { orderItem: [item({ id: 'A', reliesOn: ['B'] }), item({ id: 'B', reliesOn: ['A'] })] },
      'dependency cycle: A -> B -> A',
    ],
    ['{"orderItem": [', 'Request data is invalid!'],
  ])('refuses %j', async (body, description) => {
    expect(await api.post(ORDERS, body)).toMatchObject({
      status: 400,
      body: { message: 'Bad Request', description: expect.stringContaining(description) },
    });
  });

  it('refuses a 50 MB order, and completes another meanwhile', async () => {
    const [huge, order] = await Promise.all([
      api.post(ORDERS, { description: 'x'.repeat(50e6), orderItem: [item()] }),
      runOrder(api, item()),
    ]);
    expect([huge.status, huge.body.description, order.state]).toEqual([
      413,
      'The request body is larger than the limit of 1 MiB',
      'completed',
    ]);
  });
});

describe('validation after the acknowledgement', () => {
  it('rejects the whole order for one bad item, and makes nothing', async () => {
    const order = await runOrder(
      api,
      [item({ specification: 'unknown' }), item({ id: '2' }), item({ id: '3', serviceId: 'x' })],
      customer('never'),
    );
    expect(summary(order)).toEqual(['rejected', 'rejected 102', 'acknowledged', 'rejected 103']);
    expect((await api.get('/aai/v27/business/customers/customer/never')).status).toBe(404);
  });

  it("rejects a delete for an unknown customer, and of another customer's service", async () => {
    const serviceId = (await runOrder(api, item(), customer('owner'))).orderItem[0].service.id;
    expect(summary(await runOrder(api, item({ action: 'delete', serviceId })))).toEqual([
      'rejected',
      'rejected 106',
    ]);
    expect(
      (await runOrder(api, item({ action: 'delete', serviceId }), customer('nobody'))).orderMessage,
    ).toMatchObject([{ code: '104', field: 'relatedParty.id' }]);
  });
});

describe('reading', () => {
  it('filters, pages and projects orders', async () => {
    for (const description of ['a', 'b', 'c'])
      await api.post(ORDERS, {
        externalId: 'paged',
        description,
        orderItem: [item({ specification: 'none' })],
      });
    const { body, headers } = await api.get(
      `${ORDERS}?externalId=paged&orderDate.gt=2020-01-01&limit=2&offset=1&fields=description,orderItem.id`,
    );
    expect([body, headers.get('x-total-count'), headers.get('x-result-count')]).toEqual([
      [{ description: 'c', orderItem: [{ id: '1' }] }],
      '3',
      '1',
    ]);
  });

  it('shows specifications and their inputs', async () => {
    const path = `${NBI}/serviceSpecification`;
    expect((await api.get(`${path}?name=log-store&fields=id`)).body).toEqual([{ id: LOG_STORE }]);
    expect((await api.get(`${path}?category=none`)).body).toEqual([]);
    expect((await api.get(`${path}/${EDGE_FIREWALL}`)).body).toMatchObject({
      instantiationType: 'Macro',
      resourceSpecification: [{ resourceType: 'VL' }, { resourceType: 'VF' }],
    });
    expect(
      (await api.get(`${path}/${LOG_STORE}/specificationInputSchema`)).body.ServiceCharacteristics.properties
        .size_gb,
    ).toEqual({ type: 'integer', default: 20 });
  });

  it('reports on its components', async () => {
    expect(
      (await api.get(`${NBI}/status?fullStatus=true`)).body.components.map(({ status }) => status),
    ).toEqual(['ok', 'ok', 'ok', 'ok']);
  });
});

describe('the hub', () => {
  it('reads a query back tidied, hides the password, and refuses a duplicate', async () => {
    const listener = await startListener();
    const subscription = {
      callback: listener.url.replace('//', '//bss:secret@'),
      query: 'eventType = A , B & x=1',
    };
    const { body } = await api.post(`${NBI}/hub`, subscription);
    cleanUps.push(listener.close);
    expect(body).toMatchObject({
      callback: `${listener.url.replace('//', '//bss@')}/`,
      query: 'eventType=A,B&x=1',
    });
    expect((await api.get(`${NBI}/hub?query.eventType=B`)).body).toEqual([body]);
    expect((await api.post(`${NBI}/hub`, subscription)).status).toBe(400);
    expect([
      (await api.delete(`${NBI}/hub/${body.id}`)).status,
      (await api.delete(`${NBI}/hub/${body.id}`)).status,
    ]).toEqual([204, 404]);
  });

  it('refuses a callback that is no web address', async () => {
    expect(
      (await api.post(`${NBI}/hub`, { callback: 'listener', query: 'eventType=A' })).body.description,
    ).toContain('callback is refused');
  });

  it('keeps events for a listener that is down, without delaying another', async () => {
    const [down, up] = [await subscribe(ORDER_EVENTS), await subscribe(ORDER_EVENTS)];
    down.status = 503;
    await runOrder(api, item());
    await until(() => up.events.length === 5 && down.refused > 0);
    down.status = 200;
    await until(() => down.events.length === 5);
    expect(heard(down)).toEqual(heard(up));
  });
});
