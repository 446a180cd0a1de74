import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import { freePort } from '@trunkline/runtime';
import {
  EDGE_FIREWALL,
  firewallHoldings,
  holdings,
  item,
  LOG_STORE,
  onboard,
  orderEnd,
  ORDERS,
  plainPackage,
  runOrder,
  serve,
  stackNamed,
  startFaultProxy,
  startListener,
  TestPlatform,
  until,
} from '@trunkline/testing';
import { reference, referenceJson } from './reference';

const NBI = '/nbi/api/v4';
let api, proxy, bare;
beforeAll(async () => {
  const port = await freePort();
  proxy = await startFaultProxy(`http://127.0.0.1:${port}`);
  const urls = { TRUNKLINE_SO_URL: proxy.url, TRUNKLINE_SDC_URL: proxy.url, TRUNKLINE_AAI_URL: proxy.url };
  api = await new TestPlatform(port, [], { ...urls, TRUNKLINE_NBI_PEER_PATIENCE_MS: '500' }).launch();
  bare = (await onboard(api, plainPackage('bare', undefined, 'instantiationType: A-la-carte'))).uuid;
});
afterEach(async () => {
  proxy.interfere = undefined;
  await api.put('/sandbox/faults', []);
});
afterAll(async () => {
  await api.stop();
  await proxy.close();
});

const get = async (path) => (await api.get(path)).body;
const place = async (...orderItem) => (await api.post(ORDERS, { orderItem })).body.id;
const serviceOf = (order) => order.orderItem[0].service.id;
const slow = (nameContains, delayMs, operation = 'createStack') =>
  api.put('/sandbox/faults', [{ operation, nameContains, delayMs, times: 1 }]);
const codes = (messages) =>
  (messages ?? [])
    .filter(({ severity }) => severity === 'error')
    .map(({ code }) => code)
    .join();
async function callsDuring(work) {
  const calls = [];
  proxy.interfere = (call) => void calls.push(call);
  await work();
  proxy.interfere = undefined;
  return calls;
}
async function listen(query) {
  const listener = await startListener();
  const { body } = await api.post(`${NBI}/hub`, { callback: listener.url, query });
  return Object.assign(listener, { leave: () => api.delete(`${NBI}/hub/${body.id}`).then(listener.close) });
}

describe("a fault during the acceptance of ONAP's sample order for a new customer", () => {
  it.each([
    [
      'A&AI refuses the customer',
      ({ method, url }) => method === 'PUT' && url.includes('/customer/'),
      500,
      '',
      '501',
    ],
    ['SDC does not know the model', ({ url }) => url.startsWith('/sdc'), 404, '102', ''],
    ['SDC is down', ({ url }) => url.startsWith('/sdc'), 500, '', '500'],
  ])('rejects it when %s', async (name, isHit, status, ofItem, ofOrder) => {
    const { uuid } = await onboard(api, plainPackage(name));
    const order = JSON.stringify(referenceJson('nbi/requests/serviceOrder.json')[4]).replace(
      /1e3feeb0-[\w-]+/g,
      uuid,
    );
    proxy.interfere = (call) => (isHit(call) ? { status } : undefined);
    const { state, orderItem, orderMessage } = await orderEnd(api, (await api.post(ORDERS, order)).body.id);
    expect([state, codes(orderItem[0].orderItemMessage), codes(orderMessage)]).toEqual([
      'rejected',
      ofItem,
      ofOrder,
    ]);
  });
});

describe("unlike ONAP's NBI", () => {
  it('1: a slow order holds up no other, and SO is not polled meanwhile', async () => {
    await slow('tortoise', 4000);
    const calls = await callsDuring(async () => {
      const id = await place(item({ name: 'tortoise' }));
      await stackNamed(api, 'tortoise');
      expect([(await runOrder(api, item())).state, (await get(`${ORDERS}/${id}`)).state]).toEqual([
        'completed',
        'inProgress',
      ]);
      expect((await orderEnd(api, id)).state).toBe('completed');
    });
    // One look per order for its end, and a few for progress.
    expect(calls.filter(({ url }) => url.includes('/orchestrationRequests/')).length).toBeLessThan(10);
  });

  it('2: noChange beside a real item, `change`, and an attempt to delete an order in flight starve nothing', async () => {
    const serviceId = serviceOf(await runOrder(api, item({ specification: bare })));
    await slow('mixed', 500);
    const mixed = await place(
      item({ action: 'noChange', specification: bare, serviceId }),
      item({ id: 'B', name: 'mixed' }),
    );
    const changed = await place(item({ action: 'change', specification: bare, serviceId }));
    expect((await api.delete(`${ORDERS}/${mixed}`)).status).toBe(409);
    expect([await orderEnd(api, mixed), await orderEnd(api, changed)]).toMatchObject([
      { state: 'completed' },
      { state: 'completed' },
    ]);
  });

  it.each([
    ['a-la-carte', 'instantiationType: A-la-carte'],
    ['macro', 'instantiationType: Macro'],
    ['end-to-end', 'category: E2E Service'],
  ])(
    '3: a modify of an %s service is complete only when exactly one replacement exists',
    async (name, metadata) => {
      const { uuid: specification } = await onboard(api, plainPackage(name, undefined, metadata));
      const serviceId = serviceOf(await runOrder(api, item({ specification })));
      const modify = item({ action: 'modify', specification, serviceId });
      const order = await runOrder(api, {
        ...modify,
        service: { ...modify.service, serviceState: undefined },
      });
      const { 'service-instance': instances } = await get(
        `/aai/v27/nodes/service-instances?model-version-id=${specification}`,
      );
      expect([order.state, instances.map((each) => each['service-instance-id'])]).toEqual([
        'completed',
        [serviceOf(order)],
      ]);
      expect(serviceOf(order)).not.toBe(serviceId);
    },
  );

  it('4: item 1 does not release a wait on item 11, and a cycle is refused', async () => {
    await api.put('/sandbox/faults', [
      { operation: 'createStack', nameContains: 'eleven', delayMs: 500, fail: 'permanent' },
    ]);
    const { orderItem } = await runOrder(api, [
      item({ id: '1', specification: bare }),
      item({ id: '11', name: 'eleven' }),
      item({ id: '2', specification: bare, reliesOn: ['1', '11'] }),
    ]);
    expect(orderItem.map(({ state, orderItemMessage }) => `${state} ${codes(orderItemMessage)}`)).toEqual([
      'completed ',
      'failed 505',
      'failed 506',
    ]);
    const cycle = [item({ id: 'A', reliesOn: ['B'] }), item({ id: 'B', reliesOn: ['A'] })];
    expect(await api.post(ORDERS, { orderItem: cycle })).toMatchObject({
      status: 400,
      body: { description: expect.stringContaining('cycle') },
    });
  });

  it('5: a call to SO whose answer was lost makes one service', async () => {
    const before = await holdings(() => api);
    let lost = 0;
    proxy.interfere = ({ method, url }) =>
      method === 'POST' && url.endsWith('/serviceInstances') && lost++ === 0
        ? { status: 502, afterEffect: true }
        : undefined;
    expect([(await runOrder(api, item())).state, lost > 0]).toEqual(['completed', true]);
    expect((await holdings(() => api)).stacks - before.stacks).toBe(firewallHoldings(1).stacks);
  });

  it("6: SO's failure ends the order, which gives its reason", async () => {
    await api.put('/sandbox/faults', [
      { operation: 'createStack', nameContains: 'unlucky', fail: 'permanent' },
    ]);
    expect(await runOrder(api, item({ name: 'unlucky' }))).toMatchObject({
      state: 'failed',
      orderItem: [{ orderItemMessage: [{ messageInformation: expect.stringContaining('unlucky-lan') }] }],
    });
  });

  it('7: every change of state reaches a listener that was down, once and in order', async () => {
    const listener = await listen('eventType=ServiceOrderStateChangeNotification');
    listener.status = 503;
    await api.put('/sandbox/faults', [{ operation: 'createStack', nameContains: 'half', fail: 'permanent' }]);
    const orders = [
      await runOrder(api, item({ specification: 'none' })),
      await runOrder(api, [item({ name: 'half' }), item({ id: 'B', specification: bare })]),
    ];
    await until(() => listener.refused > 0);
    listener.status = 204;
    await until(() => listener.events.length >= 3);
    await listener.leave();
    expect(
      orders.map(({ id }) =>
        listener.events.filter(({ event }) => event.id === id).map(({ event }) => event.state),
      ),
    ).toEqual([['rejected'], ['inProgress', 'partial']]);
  });

  it('8: a query of several terms reads back as it was, and an unknown subscription is a 404', async () => {
    const query =
      'eventType=ServiceOrderStateChangeNotification,ServiceOrderCreationNotification&serviceOrder.state=failed,partial';
    const listener = await listen(query);
    expect(await get(`${NBI}/hub`)).toMatchObject([{ query }]);
    await listener.leave();
    expect((await api.delete(`${NBI}/hub/none`)).status).toBe(404);
  });

  it('9: a Target that the operator has not listed is never called', async () => {
    const calls = [];
    const stranger = await serve(({ url }, _body, response) => response.end(void calls.push(url)));
    const target = { target: stranger.url + NBI };
    const answers = [
      await api.post(ORDERS, { orderItem: [item()] }, target),
      await api.get(`${ORDERS}/1`, target),
    ];
    await stranger.close();
    expect([answers.map(({ status }) => status), calls]).toEqual([[403, 403], []]);
  });

  it('10: a macro order builds every resource, under names of its own', async () => {
    const VNF = '{type: trunkline.nodes.Vnf, artifacts: {base: base.yaml}}';
    const { uuid } = await onboard(api, plainPackage('twins', `left: ${VNF}, right: ${VNF}`));
    const { orderItem } = await runOrder(api, [
      item({ specification: uuid }),
      item({ id: 'B', specification: uuid }),
    ]);
    const services = await Promise.all(orderItem.map(({ service }) => get(`${NBI}/service/${service.id}`)));
    expect(
      new Set(services.flatMap(({ supportingResource }) => supportingResource.map(({ name }) => name))).size,
    ).toBe(4);
  });

  it('11: the input schema is there at the first call, and each use of a resource has its own customization id', async () => {
    const { body: dummy } = await api.post(
      '/sdc/v1/catalog/packages',
      reference('nbi/csar/service-DummyService-csar.csar'),
    );
    const { ServiceCharacteristics } = await get(
      `${NBI}/serviceSpecification/${dummy.uuid}/specificationInputSchema`,
    );
    expect(ServiceCharacteristics.properties).toHaveProperty('serviceProperty1');
    const { body: al } = await api.post(
      '/sdc/v1/catalog/packages',
      reference('sdc/csar/service-AlService-csar.csar'),
    );
    const uses = (await get(`${NBI}/serviceSpecification/${al.uuid}`)).resourceSpecification.filter(
      ({ name }) => name === 'al_vf',
    );
    expect(new Set(uses.map(({ modelCustomizationId }) => modelCustomizationId)).size).toBe(2);
  });

  it('12: six fraction digits are a fraction of a second', async () => {
    const order = await runOrder(api, item({ specification: bare }), {
      requestedStartDate: '2020-08-21T09:38:32.557000Z',
    });
    expect(order.requestedStartDate).toBe('2020-08-21T09:38:32.557Z');
  });

  it("13: a customer's services are listed in one call to A&AI, and another customer cannot touch them", async () => {
    const party = (id) => ({ relatedParty: [{ id, role: 'ONAPcustomer' }] });
    const specifications = [bare, EDGE_FIREWALL, LOG_STORE];
    const serviceId = serviceOf(
      await runOrder(
        api,
        specifications.map((specification) => item({ id: specification, specification })),
        party('owner'),
      ),
    );
    const calls = await callsDuring(async () =>
      expect(await get(`${NBI}/service?relatedParty.id=owner`)).toHaveLength(3),
    );
    expect(calls.filter(({ url }) => url.includes('owner'))).toHaveLength(1);
    for (const action of ['delete', 'modify']) {
      const { state, orderItem } = await runOrder(
        api,
        item({ action, specification: bare, serviceId }),
        party('generic'),
      );
      expect([state, codes(orderItem[0].orderItemMessage)]).toEqual(['rejected', '106']);
    }
  });
});
