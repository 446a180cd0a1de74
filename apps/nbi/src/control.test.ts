import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import {
  firewallHoldings,
  holdings,
  INVENTORY,
  item,
  LOG_STORE,
  onboard,
  orderEnd,
  ORDERING,
  ORDERS,
  outcomeOf,
  placeStandard,
  plainPackage,
  runOrder,
  runStandard,
  stackNamed,
  STANDARD_ORDERS,
  standardItem,
  standardOrderEnd,
  startListener,
  TestPlatform,
  until,
} from '@trunkline/testing';

const CANCELLATIONS = `${ORDERING}/cancelServiceOrder`;
let api, listener;

beforeAll(async () => {
  [api, listener] = await Promise.all([TestPlatform.start(), startListener()]);
  await api.post(`${ORDERING}/hub`, { callback: listener.url });
});
afterEach(async () => {
  await faults();
  const left = (await api.get(`${INVENTORY}/service`)).body.map(({ id }) =>
    standardItem({ id, action: 'delete', serviceId: id }),
  );
  if (left.length > 0) await runStandard(api, left);
  expect(await held()).toEqual({});
});
afterAll(() => Promise.all([api.stop(), listener.close()]));

const faults = (...list) => api.put('/sandbox/faults', list);
const slow = (nameContains, operation = 'createStack') => ({
  operation,
  nameContains,
  delayMs: 1200,
  times: 1,
});
const held = () => holdings(() => api);
const read = async (id) => (await api.get(`${STANDARD_ORDERS}/${id}`)).body;
const patch = (id, body) => api.patch(`${STANDARD_ORDERS}/${id}`, body);
const end = async (id) => outcomeOf(await standardOrderEnd(api, id));
const cancel = (id, rest = {}) => api.post(CANCELLATIONS, { serviceOrder: { id }, ...rest });
const verdict = ({ body }) =>
  until(async () => (await api.get(`${CANCELLATIONS}?id=${body.id}&state=done,terminatedWithError`)).body[0]);
const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
const eventsOf = (id, type) =>
  listener.events.filter((each) => each.eventType === type && each.correlationId === id);
const statesHeard = async (id, last) => {
  const states = () =>
    eventsOf(id, 'ServiceOrderStateChangeEvent').map(({ event }) => event.serviceOrder.state);
  await until(() => states().includes(last));
  return states();
};
const chain = (...names) =>
  names.map((name, index) =>
    standardItem({ id: name, name, reliesOn: names.slice(Math.max(index - 1, 0), index) }),
  );

describe('cancelling', () => {
  it('undoes what is done, in reverse, and starts nothing more', async () => {
    await faults(slow('second'));
    const id = await placeStandard(api, chain('first', 'second', 'third'));
    await stackNamed(api, 'second');
    const answer = await cancel(id, { cancellationReason: 'changed my mind', ticket: 7 });
    expect([answer.status, (await api.get(`${ORDERS}/${id}`)).body.state]).toEqual([201, 'inProgress']);

    const order = await standardOrderEnd(api, id);
    expect([outcomeOf(order), order.cancellationReason, await held()]).toEqual([
      Array(4).fill('cancelled'),
      'changed my mind',
      {},
    ]);
    expect(await verdict(answer)).toMatchObject({
      state: 'done',
      ticket: 7,
      effectiveCancellationDate: order.cancellationDate,
    });
    expect(await statesHeard(id, 'cancelled')).toEqual([
      'inProgress',
      'assessingCancellation',
      'pendingCancellation',
      'cancelled',
    ]);
    const undoingFirst = eventsOf(id, 'ServiceOrderAttributeValueChangeEvent')
      .map(({ event }) => outcomeOf(event.serviceOrder))
      .find(([, first]) => first === 'pendingCancellation');
    expect(undoingFirst.slice(2)).toEqual(['cancelled', 'cancelled']);
    expect((await cancel(id)).status).toBe(409);
  });

  it('is refused past a point of no return, and the order goes on', async () => {
    const node =
      'vnf: {type: trunkline.nodes.Vnf, properties: {point_of_no_return: true}, artifacts: {base: base.yaml}}';
    const { uuid } = await onboard(api, plainPackage('binding', node));
    await faults(slow('onap-nf'));
    const id = await placeStandard(api, standardItem({ specification: uuid, name: 'signed' }));
    await stackNamed(api, 'onap-nf');
    expect(await verdict(await cancel(id))).toMatchObject({
      state: 'terminatedWithError',
      errorMessage: {
        code: '509',
        reason: expect.stringMatching(/item 1 has passed its point of no return, \w+BB of vnf/),
      },
    });
    expect(await end(id)).toEqual(['completed', 'completed']);
  });

  it('is refused once a delete has begun', async () => {
    const serviceId = (await runStandard(api, standardItem({ name: 'going' }))).serviceOrderItem[0].service
      .id;
    await faults(slow('going', 'deleteStack'));
    const id = await placeStandard(api, standardItem({ action: 'delete', serviceId }));
    await until(async () => (await read(id)).state === 'inProgress');
    expect((await verdict(await cancel(id))).completionMessage).toContain('has begun to delete');
    expect(await end(id)).toEqual(['completed', 'completed']);
  });

  it('keeps what a service that cannot be undone relies on, and says so', async () => {
    await faults(slow('third'), { operation: 'deleteStack', nameContains: 'second', fail: 'permanent' });
    const id = await placeStandard(api, chain('first', 'second', 'third'));
    await stackNamed(api, 'third');
    expect((await verdict(await cancel(id))).completionMessage).toContain('item second could not be undone');
    expect(await end(id)).toEqual(['partial', 'completed', 'failed 508', 'cancelled']);
  });

  it("works on ONAP's dialect, on a scheduled order, and at a later date", async () => {
    const { id } = (await api.post(ORDERS, { requestedStartDate: '2099-01-01', orderItem: [item()] })).body;
    expect((await api.patch(`${ORDERS}/${id}`, { state: 'cancelled' })).body).toMatchObject({
      state: 'cancelled',
      orderItem: [{ state: 'cancelled' }],
    });

    const later = await placeStandard(api, standardItem(), { requestedStartDate: '2099-01-01' });
    const requestedCancellationDate = inSeconds(1);
    const answer = await cancel(later, { requestedCancellationDate });
    expect((await verdict(answer)).effectiveCancellationDate >= requestedCancellationDate).toBe(true);
    expect((await cancel('unknown')).body.message).toContain('serviceOrder.id');
  });
});

describe('holding', () => {
  it('stops an order between two steps until it is resumed', async () => {
    await faults(slow('first-lan'));
    const id = await placeStandard(api, chain('first', 'second'));
    await stackNamed(api, 'first-lan');
    expect(outcomeOf((await patch(id, { state: 'held' })).body)).toEqual(['held', 'held', 'acknowledged']);
    await until(async () => (await stackNamed(api, 'first-lan')).status === 'CREATE_COMPLETE');
    await sleep(1000);
    expect((await held()).stacks).toBe(1);

    await patch(id, { state: 'inProgress' });
    expect([await end(id), await held()]).toEqual([Array(3).fill('completed'), firewallHoldings(2)]);
    expect(await statesHeard(id, 'completed')).toEqual(['inProgress', 'held', 'inProgress', 'completed']);
  });
});

describe('amending', () => {
  it('changes, adds and withdraws items that have not started, and no others', async () => {
    await faults(slow('first'));
    const id = await placeStandard(api, chain('first', 'second', 'third'), {
      description: 'old',
      externalId: 'x',
      colour: 'red',
    });
    await stackNamed(api, 'first');
    const [first, second, third] = (await patch(id, { state: 'held' })).body.serviceOrderItem;
    const refusal = async (...serviceOrderItem) => {
      const { status, body } = await patch(id, { description: 'refused', serviceOrderItem });
      return `${status} ${body.message}`;
    };
    expect(await refusal(standardItem({ id: 'first', values: { flavor: 'large' } }))).toMatch(
      /^409 Item first is held/,
    );
    expect(await refusal(first, { ...second, state: 'cancelled' }, third)).toMatch(
      /^400 Item third relies on item second/,
    );
    expect(await refusal(first, standardItem({ id: 'new', values: { size: 1 } }))).toMatch(
      /^400 Item new, service.serviceCharacteristic \(109\)/,
    );
    expect((await patch(id, { relatedParty: [{ id: 'other', role: 'customer' }] })).status).toBe(409);
    expect((await patch(id, { state: 'completed' })).status).toBe(400);
    expect((await read(id)).description).toBe('old');

    second.service.serviceCharacteristic = [{ name: 'lan_cidr', value: '10.2.0.0/24' }];
    const { body } = await patch(id, {
      state: 'inProgress',
      description: 'new',
      externalId: null,
      colour: null,
      serviceOrderItem: [first, second, standardItem({ id: 'fourth' })],
    });
    expect([body.description, body.externalId, body.colour]).toEqual(['new', undefined, undefined]);
    expect([await end(id), await held()]).toEqual([
      ['completed', 'completed', 'completed', 'cancelled', 'completed'],
      firewallHoldings(3),
    ]);
    expect(
      (await api.get(`/sandbox/stacks/${(await stackNamed(api, 'second-lan')).name}`)).body.parameters.cidr,
    ).toBe('10.2.0.0/24');
    expect((await patch(id, { description: 'late' })).status).toBe(409);
  });
});

describe('time', () => {
  it('keeps an order waiting until its requested start, which can be moved', async () => {
    const requestedStartDate = inSeconds(1);
    const [soon, far, bad] = await Promise.all([
      placeStandard(api, standardItem(), { requestedStartDate }),
      placeStandard(api, standardItem(), { requestedStartDate: '2099-01-01' }),
      placeStandard(api, standardItem({ specification: 'none' }), { requestedStartDate: '2099-01-01' }),
    ]);
    expect((await standardOrderEnd(api, soon)).startDate >= requestedStartDate).toBe(true);
    expect([(await read(far)).state, await end(bad)]).toEqual(['acknowledged', ['rejected', 'rejected 102']]);
    await patch(far, { requestedStartDate: null });
    expect(await end(far)).toEqual(['completed', 'completed']);
  });

  it('raises one jeopardy for a requested completion at risk', async () => {
    await faults(slow('late'));
    const late = await runStandard(api, standardItem({ name: 'late' }), {
      requestedCompletionDate: inSeconds(0.8),
    });
    const timely = await runStandard(api, standardItem(), { requestedCompletionDate: '2099-01-01' });
    await statesHeard(late.id, 'completed');
    expect([late.jeopardyAlert, timely.jeopardyAlert]).toMatchObject([
      [{ serviceOrderItem: [{ itemId: '1' }] }],
      undefined,
    ]);
    expect(eventsOf(late.id, 'ServiceOrderJeopardyEvent')).toHaveLength(1);
  });
});

describe('orders on one service', () => {
  it('run one after the other, by priority and then by age', async () => {
    await faults(slow('first'));
    const holder = await placeStandard(api, standardItem({ name: 'first', specification: LOG_STORE }));
    const serviceId = await until(async () => (await read(holder)).serviceOrderItem[0].service.id);
    await patch(holder, { state: 'held' });
    const ids = [];
    for (const [size_gb, priority] of [
      [1, undefined],
      [2, '0'],
      [3, '4'],
    ])
      ids.push(
        await placeStandard(api, standardItem({ action: 'modify', serviceId, values: { size_gb } }), {
          priority,
        }),
      );
    const withdrawn = await placeStandard(api, standardItem({ action: 'delete', serviceId }), {
      priority: '1',
    });
    expect(await until(async () => (await read(ids[0])).informationMessage)).toMatchObject([
      { code: '112', reason: expect.stringContaining(holder) },
    ]);
    await cancel(withdrawn);
    await patch(holder, { state: 'inProgress' });

    const orders = await Promise.all([holder, ids[1], ids[0], ids[2]].map((id) => standardOrderEnd(api, id)));
    const times = orders.flatMap(({ startDate, completionDate }) => [startDate, completionDate]);
    expect([times, orders.map(({ state }) => state)]).toEqual([times.toSorted(), Array(4).fill('completed')]);
    expect((await api.get(`${INVENTORY}/service/${serviceId}`)).body.serviceCharacteristic).toEqual([
      { name: 'size_gb', value: 3 },
    ]);
  });
});

describe('an end-to-end service', () => {
  it("is made, switched, replaced and deleted through SO's end-to-end API", async () => {
    const { uuid: specification } = await onboard(
      api,
      plainPackage('wide', undefined, 'category: E2E Service'),
    );
    let serviceId = (await runOrder(api, item({ specification, name: 'wide' }))).orderItem[0].service.id;
    const modify = async (serviceState) => {
      const wanted = item({ action: 'modify', specification, serviceId, name: 'wide' });
      const order = await runOrder(api, { ...wanted, service: { ...wanted.service, serviceState } });
      const isSame = order.orderItem[0].service.id === serviceId;
      serviceId = order.orderItem[0].service.id;
      return [
        order.state,
        isSame,
        (await api.get(`/nbi/api/v4/service/${serviceId}`)).body.state,
        (await held()).stacks,
      ];
    };
    expect(await modify('inactive')).toEqual(['completed', true, 'Assigned', 1]);
    expect(await modify('active')).toEqual(['completed', true, 'Active', 1]);
    expect(await modify(undefined)).toEqual(['completed', false, 'Active', 1]);

    const { id } = (
      await api.post(ORDERS, { orderItem: [item({ action: 'delete', specification, serviceId })] })
    ).body;
    expect([(await orderEnd(api, id)).state, await held()]).toEqual(['completed', {}]);
    const { requestList } = (
      await api.get(`/onap/so/infra/orchestrationRequests/v7?filter=serviceInstanceId:EQUALS:${serviceId}`)
    ).body;
    expect(requestList.map(({ request }) => request.requestDetails.requestInfo.source)).toEqual([
      'E2E',
      'E2E',
    ]);
  });
});
