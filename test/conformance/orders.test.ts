import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import {
  onboard,
  orderEnd,
  ORDERS,
  plainPackage,
  startListener,
  TestPlatform,
  until,
} from '@trunkline/testing';
import { referenceJson } from './reference';

const SAMPLES = referenceJson('nbi/requests/serviceOrder.json');
const CUSTOMER = '/aai/v14/business/customers/customer/6490';
const INSTANCE = `${CUSTOMER}/service-subscriptions/service-subscription/vFW/service-instances/service-instance/e4688e5f-61a0-4f8b-ae02-a2fbde623bcb`;

let api, listener;
beforeAll(async () => {
  [api, listener] = await Promise.all([TestPlatform.start(), startListener()]);
  await onboard(
    api,
    plainPackage(
      'vFW',
      undefined,
      'UUID: 1e3feeb0-8e36-46c6-862c-236d9c626439, instantiationType: A-la-carte',
    ),
  );
  await api.put(CUSTOMER, {
    'subscriber-name': 'Jean Pontus',
    'service-subscriptions': { 'service-subscription': [{ 'service-type': 'vFW' }] },
  });
  for (const { query } of referenceJson('nbi/requests/subscriber.json'))
    await api.post('/nbi/api/v4/hub', { callback: listener.url, query });
});
afterAll(() => Promise.all([api.stop(), listener.close()]));

const codes = (messages) => (messages ?? []).map(({ code }) => code).join();

describe("ONAP's sample orders", () => {
  // Row 8 names a customer that must not exist yet, and that row 4 creates.
  it.each([
    [8, 'rejected', 'rejected', '', '104'],
    [0, 'inProgress', 'completed', '', ''],
    [15, 'inProgress', 'completed', '', ''],
    [2, 'inProgress', 'completed', '', ''],
    [3, 'inProgress', 'completed', '', ''],
    [4, 'inProgress', 'completed', '', ''],
    [1, 'rejected', 'rejected', '102', ''],
    [14, 'rejected', 'rejected', '102', ''],
    [13, 'rejected', 'rejected', '102', ''],
    [5, 'rejected', 'rejected', '106', ''],
    [6, 'rejected', 'rejected', '106', ''],
    [10, 'rejected', 'rejected', '106', ''],
    [7, 'rejected', 'rejected', '103', ''],
    [9, 'inProgress', 'completed', '', ''],
    [11, 'inProgress', 'completed', '', ''],
    [12, 'inProgress', 'completed', '', ''],
  ])(
    'row %i is %s after acceptance and ends %s',
    async (row, afterAcceptance, end, itemCodes, orderCodes) => {
      await api.put(INSTANCE, { 'orchestration-status': 'Active' });
      const { status, body } = await api.post(ORDERS, SAMPLES[row]);
      expect([status, body.state, body.requestedStartDate]).toEqual([
        201,
        'acknowledged',
        '2019-01-23T12:34:56.123Z',
      ]);

      const order = await orderEnd(api, body.id);
      const change = await until(() =>
        listener.events.find(
          ({ eventType, event }) =>
            event.id === body.id && eventType === 'ServiceOrderStateChangeNotification',
        ),
      );
      expect([
        change.event.state,
        order.state,
        codes(order.orderItem[0].orderItemMessage),
        codes(order.orderMessage),
      ]).toEqual([afterAcceptance, end, itemCodes, orderCodes]);
      if (itemCodes) expect(order.orderItem[0].state).toBe('rejected');
      expect((await api.get(INSTANCE)).status).toBe(row === 9 || row === 12 ? 404 : 200);
    },
  );

  it('have the fields of the contract', async () => {
    const { definitions } = referenceJson('nbi/onap-swagger/serviceOrder.swagger.json');
    const { body } = await api.post(ORDERS, SAMPLES[0]);
    const missing = (name, value) =>
      Object.keys(definitions[name].properties).filter((field) => !(field in value));
    expect([
      missing('ServiceOrder', body),
      missing('ServiceOrderItem', body.orderItem[0]),
      missing('Service', body.orderItem[0].service),
    ]).toEqual([[], [], []]);
  });
});
