import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import {
  holdings,
  INVENTORY,
  LOG_STORE,
  onboard,
  ORDERING,
  placeStandard,
  plainPackage,
  runStandard,
  serve,
  standardItem,
  standardOrderEnd,
  TestPlatform,
  until,
} from '@trunkline/testing';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { reference, referenceJson, referencePath } from './reference';

const G = '/gateway/v1';
const HOME_ROUTER = '0b6f3c52-7d1e-4a89-b3c4-5e2f9a1d7c03';
const FILES = readdirSync(referencePath('nbi/tmf'));
const fileOf = (prefix) => FILES.find((file) => file.startsWith(prefix));

let api, calls, refuseActivation;
const imported = {};
const systems = [];

/** A target that holds each request against the official contract with a validator of its own. */
async function startSystem(target, prefix, answer) {
  const { paths, definitions, basePath } = referenceJson(`nbi/tmf/${fileOf(prefix)}`);
  const ajv = addFormats(new Ajv({ strict: false, logger: false }));
  const system = await serve(({ method, url, headers }, bytes, response) => {
    const path = url.slice(basePath.replace(/\/$/, '').length);
    const operation = paths[path.replace(/^(\/\w+)\/.+/, '$1/{id}')][method.toLowerCase()];
    const schema = operation.parameters.find((parameter) => parameter.in === 'body')?.schema;
    const body = bytes.length > 0 ? JSON.parse(bytes) : undefined;
    if (schema && !ajv.validate({ ...schema, definitions }, body))
      return response.writeHead(400).end(ajv.errorsText());
    calls.push({ call: `${method} ${path}`, body, correlationId: headers['x-correlation-id'] });
    const [status, reply] = answer(method, body);
    return response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(reply));
  });
  systems.push(system);
  await api.put(`${G}/targets/${target}`, {
    specification: imported[fileOf(prefix)].body.name,
    url: system.url + basePath,
  });
}

beforeAll(async () => {
  api = await TestPlatform.start();
  for (const file of FILES)
    imported[file] = await api.post(`${G}/specifications`, reference(`nbi/tmf/${file}`));
  await startSystem('shipping', 'TMF700', (method, body) => [
    method === 'POST' ? 201 : 200,
    { ...body, id: 'parcel' },
  ]);
  await startSystem('activation', 'TMF640', (method, body) =>
    method === 'DELETE'
      ? [204]
      : refuseActivation
        ? [409, { code: '1', reason: 'no such port' }]
        : [201, { ...body, id: 'line' }],
  );
});
beforeEach(() => void ([calls, refuseActivation] = [[], false]));
afterAll(() => Promise.all([api.stop(), ...systems.map((system) => system.close())]));

const orderRouter = () =>
  placeStandard(api, standardItem({ specification: HOME_ROUTER, values: { address: '1 Main St' } }));
const waiting = () => until(async () => (await api.get(`${G}/interactions?state=waiting`)).body[0]);
async function report(status) {
  const shippingOrderCharacteristic = [{ name: 'serialNumber', value: 'SN-1' }];
  const event = {
    correlationId: calls[0].correlationId,
    event: { shippingOrder: { id: 'parcel', status, shippingOrderCharacteristic } },
  };
  expect((await api.post(`${G}/events/shipping/listener/shippingOrderStateChangeEvent`, event)).status).toBe(
    201,
  );
}

describe("TM Forum's contracts", () => {
  it('all import, and each of their operations can be checked', async () => {
    expect(FILES.map((file) => imported[file].status)).toEqual(Array(7).fill(201));
    for (const {
      body: { name, version, operations },
    } of Object.values(imported)) {
      await api.put(`${G}/targets/any`, { specification: name, version, url: systems[0].url });
      for (const { operationId } of operations) {
        const { status, body } = await api.post(`${G}/interactions`, { target: 'any', operationId, body: 7 });
        expect([status, body.message]).toEqual([
          400,
          expect.stringContaining(`The request does not fit ${operationId}`),
        ]);
      }
    }
  });
});

describe('the example that ships and activates a router', () => {
  it('completes after kill -9 while it waits for the delivery, and is undone by a delete', async () => {
    const id = await orderRouter();
    await waiting();
    await report('shipped');
    await api.halt('SIGKILL');
    await api.launch();
    await report('delivered');
    const { state, serviceOrderItem } = await standardOrderEnd(api, id);
    expect([state, calls]).toMatchObject([
      'completed',
      [
        { call: 'POST /shippingOrder', body: { placeTo: { name: '1 Main St' } } },
        { call: 'POST /service', body: { serviceCharacteristic: [{ value: 'SN-1' }] } },
      ],
    ]);
    await runStandard(api, standardItem({ action: 'delete', serviceId: serviceOrderItem[0].service.id }));
    expect(calls.slice(2).map(({ call }) => call)).toEqual([
      'DELETE /service/line',
      'PATCH /shippingOrder/parcel',
    ]);
  });

  it.each([
    ['delivered', 'no such port', ['POST /service']],
    ['lost', 'the parcel was lost', []],
  ])('has the shipment undone when it is %s and the order fails', async (status, reason, between) => {
    refuseActivation = true;
    const id = await orderRouter();
    await waiting();
    await report(status);
    const { state, serviceOrderItem } = await standardOrderEnd(api, id);
    expect([
      state,
      serviceOrderItem[0].errorMessage[0].reason,
      calls.map(({ call }) => call),
      await holdings(() => api),
    ]).toEqual([
      'failed',
      expect.stringContaining(reason),
      ['POST /shippingOrder', ...between, 'PATCH /shippingOrder/parcel'],
      {},
    ]);
  });
});

describe('an imported TMF641', () => {
  const bind = (target, url) =>
    api.put(`${G}/targets/${target}`, {
      specification: imported[fileOf('TMF641-ServiceOrdering-v4')].body.name,
      version: '4.1.0',
      url,
      idempotencyHeader: 'Idempotency-Key',
    });

  it('lets one instance order from a second', async () => {
    const partner = await TestPlatform.start();
    try {
      await bind('wholesale', partner.url + ORDERING);
      const subscription = {
        callback: `${api.url}${G}/events/wholesale`,
        query: 'eventType=ServiceOrderStateChangeEvent',
      };
      await api.post(`${G}/interactions`, {
        target: 'wholesale',
        operationId: 'registerListener',
        body: subscription,
      });
      const body = `{"serviceOrderItem": [{"id": "1", "action": "add", "service": {"name": service.name, "serviceSpecification": {"id": "${LOG_STORE}"}}}]}`;
      const node = `buy: {type: trunkline.nodes.Interaction, properties: {target: wholesale, operation: createServiceOrder, body: '${body}', wait_for: {when: 'event.event.serviceOrder.state = "completed"'}}}`;
      const { uuid } = await onboard(api, plainPackage('resold', node));
      expect((await runStandard(api, standardItem({ specification: uuid, name: 'resold' }))).state).toBe(
        'completed',
      );
      expect((await partner.get(`${INVENTORY}/service`)).body).toMatchObject([
        { name: 'resold', state: 'active' },
      ]);
    } finally {
      await partner.stop();
    }
  });

  it('takes the headers of order managers, which a contract for shipping does not', async () => {
    const manager = await serve(({ headers }, _body, response) =>
      response
        .writeHead(200, { 'x-version': headers['x-version'] + headers['x-fulfillment-mode'] })
        .end('[]'),
    );
    systems.push(manager);
    await bind('manager', manager.url);
    const parameters = { header: { 'X-VERSION': 2, 'X-Fulfillment-Mode': 'quote' } };
    const invoke = (target, operationId) =>
      api.post(`${G}/interactions`, { target, operationId, parameters });
    expect([
      (await invoke('manager', 'listServiceOrder')).body.reply.headers['x-version'],
      (await invoke('shipping', 'listShippingOrder')).status,
    ]).toEqual(['2quote', 400]);
  });
});
