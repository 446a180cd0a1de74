import { createHmac } from 'node:crypto';
import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import { formatUser } from '@trunkline/runtime';
import {
  CATALOG,
  INVENTORY,
  item,
  LOG_STORE,
  onboard,
  ORDERING,
  orderEnd,
  ORDERS,
  plainPackage,
  runOrder,
  runStandard,
  serve,
  STANDARD_ORDERS,
  standardItem,
  startListener,
  TestPlatform,
  until,
} from '@trunkline/testing';

const NBI = '/nbi/api/v4';
let api, partner;
const cleanUps = [];

beforeAll(async () => {
  partner = await TestPlatform.start([], {
    TRUNKLINE_USERS: await formatUser('east', 'sesame', ['orderer']),
  });
  api = await TestPlatform.start([], {
    TRUNKLINE_NBI_HUB_RETRIES: '1',
    TRUNKLINE_NBI_PARTNERS: [
      `east:sesame@127.0.0.1:${partner.port}${NBI}`,
      `east:wrong@127.0.0.1:${partner.port}/nbi/api/v3`,
    ]
      .map((url) => `http://${url}`)
      .join(),
  });
});
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});
afterAll(() => Promise.all([api.stop(), partner.stop()]));

async function subscribe(base, query, headers) {
  const listener = await startListener();
  const { body } = await api.post(`${base}/hub`, { callback: listener.url, query }, headers);
  cleanUps.push(() => api.delete(`${base}/hub/${body.id}`), listener.close);
  return Object.assign(listener, { subscription: body, path: `${base}/hub/${body.id}` });
}
const types = ({ events }) => [...new Set(events.map(({ eventType }) => eventType))];

describe('events of the inventory and the catalog', () => {
  it('reach both dialects', async () => {
    const onap = await subscribe(
      NBI,
      'eventType=ServiceCreationNotification,ServiceAttributeValueChangeNotification,ServiceRemoveNotification,SdcDistributionNotification',
    );
    const [catalog, inventory] = [await subscribe(CATALOG), await subscribe(INVENTORY)];
    const { uuid } = await onboard(api, plainPackage('heard'));
    await until(() => onap.events.length > 0 && catalog.events.length > 0);
    const serviceId = (await runOrder(api, item({ specification: uuid, name: 'heard' }))).orderItem[0].service
      .id;
    await runOrder(api, item({ action: 'delete', specification: uuid, serviceId }));
    await until(() => types(onap).length === 4 && types(inventory).length === 4);

    expect(onap.events.slice(0, 2)).toMatchObject([
      { eventType: 'SdcDistributionNotification', event: { serviceUUID: uuid } },
      {
        eventType: 'ServiceCreationNotification',
        event: {
          id: serviceId,
          href: `service/${serviceId}`,
          name: 'heard',
          state: 'Assigned',
          relatedParty: { id: 'generic' },
        },
      },
    ]);
    expect(catalog.events).toMatchObject([
      {
        eventType: 'ServiceSpecificationCreateEvent',
        event: { serviceSpecification: { id: uuid, lifecycleStatus: 'Launched' } },
      },
    ]);
    const changes = inventory.events.filter(({ eventType }) => !eventType.includes('Attribute'));
    expect(changes.map(({ event }) => event.service.state)).toEqual([
      'inactive',
      'active',
      'inactive',
      'terminated',
    ]);
  });
});

describe('a standard hub', () => {
  it('filters by type and by attribute', async () => {
    const listener = await subscribe(
      ORDERING,
      'eventType=ServiceOrderStateChangeEvent,ServiceOrderDeleteEvent&event.serviceOrder.state=rejected',
    );
    await runStandard(api, standardItem({ specification: LOG_STORE }));
    const { id, href } = await runStandard(api, standardItem({ specification: 'none' }));
    await api.delete(`${STANDARD_ORDERS}/${id}`);
    await until(() => listener.events.length === 2);
    expect(listener.events.map(({ event }) => event.serviceOrder.href)).toEqual([href, href]);
    expect([
      (await api.get(`${NBI}/hub`)).body,
      (await api.delete(`${INVENTORY}/hub/${listener.subscription.id}`)).status,
    ]).toEqual([[], 404]);
  });

  it('refuses an event type that it does not have', async () => {
    const { status, body } = await api.post(`${ORDERING}/hub`, {
      callback: api.url,
      query: 'eventType=ServiceOrderCreationNotification',
    });
    expect([status, body.message]).toEqual([400, expect.stringContaining('ServiceOrderCreateEvent')]);
  });

  it('signs deliveries with a secret that it never shows', async () => {
    const key = Buffer.from('a key of some length');
    const calls = [];
    const server = await serve(({ headers }, body, response) =>
      response.end(void calls.push({ headers, body })),
    );
    const { body } = await api.post(`${ORDERING}/hub`, {
      callback: server.url,
      secret: `whsec_${key.toString('base64')}`,
    });
    cleanUps.push(() => api.delete(`${ORDERING}/hub/${body.id}`), server.close);
    await runStandard(api, standardItem({ specification: 'none' }));
    const { headers, body: sent } = await until(() => calls[0]);
    const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${sent}`;
    expect(headers['webhook-signature']).toBe(
      `v1,${createHmac('sha256', key).update(signed).digest('base64')}`,
    );
    expect(Object.keys(body)).toEqual(['id', 'href', 'callback']);
  });
});

describe('failed deliveries', () => {
  it.each([
    [NBI, 'eventType=ServiceOrderCreationNotification,ServiceOrderStateChangeNotification'],
    [ORDERING, 'eventType=ServiceOrderCreateEvent,ServiceOrderStateChangeEvent'],
  ])('at %s are listed, and replayed in order', async (base, query) => {
    const listener = await subscribe(base, query);
    listener.status = 500;
    await runOrder(api, item({ specification: 'none' }));
    const failed = await until(async () => {
      const { body } = await api.get(`${listener.path}/failedDelivery`);
      return body.filter(({ state }) => state === 'parked').length === 2 && body;
    });
    expect(failed[0].reason).toMatch(/answered 500$/);

    listener.status = 200;
    expect((await api.post(`${listener.path}/failedDelivery/replay`)).body).toEqual({ replayed: 2 });
    await until(() => listener.events.length === 2);
    expect([listener.events, types(listener).join()]).toEqual([
      failed.map(({ event }) => event),
      query.slice('eventType='.length),
    ]);
  });
});

describe('a partner', () => {
  const target = () => ({ target: `${partner.url}${NBI}/` });
  const there = () => partner.as('east', 'sesame');

  it('completes an order that is relayed to it, and its notification comes back', async () => {
    const listener = await subscribe(
      NBI,
      'eventType=ServiceOrderStateChangeNotification&serviceOrder.state=completed',
      target(),
    );
    const [theirs] = (await there().get(`${NBI}/hub`)).body;
    expect(listener.subscription).toMatchObject({
      callback: listener.url,
      ewId: theirs.id,
      ewHost: partner.url + NBI,
    });

    await runOrder(api, item({ specification: LOG_STORE }));
    const { status, body } = await api.post(ORDERS, { orderItem: [item()] }, target());
    const order = await orderEnd(there(), body.id);
    expect([status, order.state, (await api.get(`${ORDERS}/${body.id}`)).status]).toEqual([
      201,
      'completed',
      404,
    ]);
    expect((await api.get(`${ORDERS}/${body.id}`, target())).body).toEqual(order);
    await until(() => listener.events.length > 0);
    expect(listener.events).toMatchObject([{ event: { id: body.id, state: 'completed' } }]);

    const forged = await api.post(`${new URL(theirs.callback).pathname}x`, listener.events[0]);
    await api.delete(listener.path);
    expect([forged.status, (await there().get(`${NBI}/hub`)).body]).toEqual([404, []]);
  });

  it('has its refusals passed on, except that of our credentials', async () => {
    expect([
      await api.post(ORDERS, {}, target()),
      await api.get(`${ORDERS}/none`, target()),
      await api.get(`${ORDERS}/none`, { target: `${partner.url}/nbi/api/v3` }),
    ]).toMatchObject([
      { status: 400, body: { description: 'orderItem cannot be null.' } },
      { status: 404 },
      { status: 503, body: { description: expect.stringContaining('answered 401') } },
    ]);
  });

  it('that is not listed is never called', async () => {
    let calls = 0;
    const stranger = await serve((_request, _body, response) => response.end(void calls++));
    cleanUps.push(stranger.close);
    const headers = { target: stranger.url + NBI };
    const answers = [
      await api.post(ORDERS, { orderItem: [item()] }, headers),
      await api.post(`${NBI}/hub`, { callback: api.url, query: 'eventType=A' }, headers),
    ];
    expect([calls, ...answers.map(({ status }) => status)]).toEqual([0, 403, 403]);
  });
});
