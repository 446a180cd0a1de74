import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import {
  holdings,
  onboard,
  outcomeOf,
  placeStandard,
  plainPackage,
  runStandard,
  serve,
  serverTemplate,
  STANDARD_ORDERS,
  standardItem,
  standardOrderEnd,
  TestPlatform,
  until,
  zipFiles,
} from '@trunkline/testing';

const ok = { 200: { description: 'ok' } };
const anyBody = { content: { 'application/json': { schema: {} } } };
const IPAM = {
  openapi: '3.0.3',
  info: { title: 'ipam', version: '1' },
  paths: {
    '/things': { post: { operationId: 'add', requestBody: anyBody, responses: ok } },
    '/things/{id}': {
      delete: {
        operationId: 'remove',
        parameters: [{ name: 'id', in: 'path', required: true, schema: {} }],
        responses: ok,
      },
    },
    '/listener/done': { post: { operationId: 'done', requestBody: anyBody, responses: ok } },
  },
};
const call = (body, rest = '') =>
  `type: trunkline.nodes.Interaction, properties: {target: ipam, operation: add, body: '${body}', undo: {operation: remove, path: {id: reply.id}}, ${rest}}`;
const AROUND = [
  `reserve: {${call('{"id": "ip", "size": inputs.size}', 'outputs: {address: reply.address}')}}`,
  'vnf: {type: trunkline.nodes.Vnf, properties: {address: {get_attribute: [reserve, address]}}, artifacts: {base: base.yaml}}',
  `monitor: {${call('{"id": "probe", "status": nodes.vnf.inventory.`orchestration-status`}')}, requirements: [{dependency: vnf}]}`,
].join();

let api, ipam, calls, refused, around;
beforeAll(async () => {
  api = await TestPlatform.start();
  ipam = await serve(async ({ method, url }, bytes, response) => {
    const body = bytes.length > 0 ? JSON.parse(bytes) : undefined;
    calls.push([method, body ?? url, (await api.get('/sandbox/stacks')).body.length]);
    if (body && body.id === refused) response.writeHead(422).end('{"message": "no probes left"}');
    else response.end(JSON.stringify({ id: body?.id, address: '10.0.0.7' }));
  });
  await api.post('/gateway/v1/specifications', IPAM);
});
beforeEach(() => void ([calls, refused] = [[], undefined]));
afterAll(() => Promise.all([api.stop(), ipam.close()]));

describe("a model's interactions", () => {
  it('are warned of while their target is not bound, and fail an order with that cause', async () => {
    around = await onboard(api, {
      ...plainPackage('around', AROUND),
      'base.yaml': serverTemplate('address'),
    });
    expect(around.warnings).toEqual(
      ['reserve', 'monitor'].map((name) => `${name} calls the target ipam, which is not bound`),
    );
    const { serviceOrderItem } = await runStandard(api, standardItem({ specification: around.uuid }));
    expect([serviceOrderItem[0].errorMessage[0].reason, await holdings(() => api)]).toEqual([
      expect.stringContaining('The target ipam is not bound'),
      {},
    ]);
    await api.put('/gateway/v1/targets/ipam', { specification: 'ipam', url: ipam.url });
  });

  it('run before and after the cloud, pass values on, and are undone in reverse by a delete', async () => {
    const order = await runStandard(
      api,
      standardItem({ specification: around.uuid, values: { size: 'big' } }),
    );
    const [{ name }] = (await api.get('/sandbox/stacks')).body;
    expect([order.state, (await api.get(`/sandbox/stacks/${name}`)).body.parameters]).toEqual([
      'completed',
      { address: '10.0.0.7' },
    ]);
    await runStandard(
      api,
      standardItem({ action: 'delete', serviceId: order.serviceOrderItem[0].service.id }),
    );
    expect([...calls, await holdings(() => api)]).toEqual([
      ['POST', { id: 'ip', size: 'big' }, 0],
      ['POST', { id: 'probe', status: 'Active' }, 1],
      ['DELETE', '/things/probe', 1],
      ['DELETE', '/things/ip', 0],
      {},
    ]);
  });

  it('are undone after a later one falls out, whose cause reaches the order', async () => {
    refused = 'probe';
    const { serviceOrderItem } = await runStandard(api, standardItem({ specification: around.uuid }));
    expect(serviceOrderItem[0].errorMessage[0].reason).toContain(
      'CreateInteractionBB failed for monitor: ipam answered 422 to add: no probes left',
    );
    expect([calls.slice(2), await holdings(() => api)]).toEqual([[['DELETE', '/things/ip', 0]], {}]);
  });

  it('stop waiting, and are undone, when the order is cancelled', async () => {
    const { uuid } = await onboard(
      api,
      plainPackage('patient', `wait: {${call('{"id": "slow"}', 'wait_for: {event: done}')}}`),
    );
    const id = await placeStandard(api, standardItem({ specification: uuid }));
    await until(async () => (await api.get('/gateway/v1/interactions?state=waiting')).body.length === 1);
    await api.patch(`${STANDARD_ORDERS}/${id}`, { state: 'cancelled' });
    expect([
      outcomeOf(await standardOrderEnd(api, id)),
      calls.at(-1),
      (await api.get('/gateway/v1/interactions?state=waiting')).body,
    ]).toEqual([['cancelled', 'cancelled'], ['DELETE', '/things/slow', 0], []]);
  });

  it.each([
    [`a: {${call('{"id": ')}}`, 'a.body: '],
    [`a: {${call('1', 'wait: {}')}}`, 'a has the key "wait"'],
    [
      'a: {type: trunkline.nodes.Interaction, properties: {target: t, operation: o, body: {id: 1}}}',
      'a.body must be a JSONata expression as text',
    ],
    [`a: {${call('1')}, requirements: [{dependency: a}]}`, 'dependency cycle'],
  ])('are refused at onboarding as %s', async (nodes, message) => {
    const { body } = await api.post('/sdc/v1/catalog/packages', await zipFiles(plainPackage('wrong', nodes)));
    expect(body.requestError.serviceException.text).toContain(message);
  });
});
