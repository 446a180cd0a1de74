import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import {
  EDGE_FIREWALL,
  firewallHoldings,
  holdings,
  INSTANCES,
  modelInfoOf,
  onboard,
  plainPackage,
  requestEnd,
  soRequest,
  TestPlatform,
  until,
} from '@trunkline/testing';

const REQUESTS = '/onap/so/infra/orchestrationRequests/v7';
const E2E = '/onap/so/infra/e2eServiceInstances/v3';
let api, firewall;

beforeAll(async () => {
  api = await TestPlatform.start();
  firewall = modelInfoOf((await api.get(`/sdc/v1/catalog/services/${EDGE_FIREWALL}/metadata`)).body);
});
afterAll(() => api.stop());

const held = () => holdings(() => api);
const faults = (...list) => api.put('/sandbox/faults', list);
const pathOf = ({ body }) => `${REQUESTS}/${body.requestReferences.requestId}`;
const stepsOf = async (answer) => (await api.get(`${pathOf(answer)}/steps`)).body.steps;
const stateOf = async (answer) => (await requestEnd(api, answer)).requestStatus.requestState;
const textOf = ({ status, body }) => [status, body.requestError.serviceException.text];
const stackNamed = (part) =>
  until(async () => (await api.get('/sandbox/stacks')).body.some(({ name }) => name.includes(part)));
const remove = (id) => api.delete(`${INSTANCES}/${id}`, soRequest());

afterEach(async () => {
  await faults();
  for (const service of (await api.get('/aai/v27/nodes/service-instances')).body['service-instance'] ?? [])
    await stateOf(await remove(service['service-instance-id']));
  expect(await held()).toEqual({});
});

describe('a running request', () => {
  it('is undone in reverse when cancelled', async () => {
    await faults({ operation: 'createStack', nameContains: 'inspector', delayMs: 600_000 });
    const answer = await api.post(INSTANCES, soRequest(firewall));
    await stackNamed('inspector');
    expect((await api.post(`${pathOf(answer)}/cancel`)).status).toBe(202);

    expect((await requestEnd(api, answer)).requestStatus).toMatchObject({
      requestState: 'ROLLED_BACK',
      statusMessage: expect.stringContaining('The request was cancelled.'),
    });
    expect(await held()).toEqual({});
    const deletions = (await stepsOf(answer)).filter(({ block }) => block.startsWith('Delete'));
    expect(
      deletions.sort((a, b) => a.endedAt.localeCompare(b.endedAt)).map(({ resource }) => resource),
    ).toEqual(['inspector', 'gateway', 'lan'].map((part) => expect.stringContaining(part)));
    expect(textOf(await api.post(`${pathOf(answer)}/hold`))).toEqual([
      409,
      expect.stringContaining('has ended'),
    ]);
  });

  it('starts nothing while held, and completes when resumed', async () => {
    await faults({ operation: 'createStack', nameContains: 'lan', delayMs: 2000 });
    const answer = await api.post(INSTANCES, soRequest(firewall));
    await api.post(`${pathOf(answer)}/hold`);
    await until(async () =>
      (await api.get(pathOf(answer))).body.request.requestStatus.statusMessage.includes('held'),
    );
    await until(async () =>
      (await api.get('/sandbox/stacks')).body.every(({ status }) => status === 'CREATE_COMPLETE'),
    );
    expect((await stepsOf(answer)).at(-1).state).toBe('pending');

    await api.post(`${pathOf(answer)}/resume`);
    expect(await stateOf(answer)).toBe('COMPLETE');
    expect(await held()).toEqual(firewallHoldings(1));
  });

  it('refuses a cancellation past a point of no return, and names it', async () => {
    const node =
      'vault: {type: trunkline.nodes.Vnf, properties: {point_of_no_return: true}, artifacts: {base: base.yaml}}';
    const model = modelInfoOf(await onboard(api, plainPackage('permanent', node)));
    await faults({ operation: 'createStack', delayMs: 3000 });
    const answer = await api.post(INSTANCES, soRequest(model));
    await until(async () => (await api.get(pathOf(answer))).body.request.pointOfNoReturn);
    await api.post(`${pathOf(answer)}/hold`);

    expect(textOf(await api.post(`${pathOf(answer)}/cancel`))).toEqual([
      409,
      expect.stringContaining('point of no return, CreateVfModuleBB of vault'),
    ]);
    await api.post(`${pathOf(answer)}/resume`);
    expect(await stateOf(answer)).toBe('COMPLETE');
  });
});

it('previews a plan and stores nothing', async () => {
  const { status, body } = await api.post('/onap/so/infra/plans', soRequest(firewall, { name: 'draft' }));
  expect(status).toBe(200);
  expect(body.resources.map(({ kind }) => kind)).toEqual([
    'service',
    'network',
    'vnf',
    'vfModule',
    'vfModule',
  ]);
  expect([body.steps[0].block, body.steps.at(-1).block]).toEqual([
    'AssignServiceInstanceBB',
    'ActivateServiceInstanceBB',
  ]);
  expect((await api.get(`${REQUESTS}?filter=serviceInstanceName:EQUALS:draft`)).body.requestList).toEqual([]);
});

it('gives a service the id that the caller chose, unless that is in use', async () => {
  const create = () => api.post(INSTANCES, soRequest(firewall), { 'x-trunkline-instance-id': 'my%20id' });
  const answer = await create();
  expect([answer.body.requestReferences.instanceId, await stateOf(answer)]).toEqual(['my id', 'COMPLETE']);
  expect(textOf(await create())).toEqual([400, 'There already is a service instance my id']);
});

it('creates, deactivates, activates and deletes a service through the end-to-end API', async () => {
  const owner = { globalSubscriberId: 'generic', serviceType: 'E2E' };
  const parameters = { requestInputs: { lan_cidr: '10.9.0.0/16' } };
  const created = await api.post(E2E, {
    service: { ...owner, name: 'far', serviceUuid: EDGE_FIREWALL, parameters },
  });
  const { serviceId } = created.body.service;
  const outcome = async ({ operationId }) => {
    const { result, progress } = await until(async () => {
      const { operation } = (await api.get(`${E2E}/${serviceId}/operations/${operationId}`)).body;
      return operation.result !== 'processing' && operation;
    });
    const { body } = await api.get(`/aai/v27/nodes/service-instances/service-instance/${serviceId}`);
    return [result, progress, body['orchestration-status']];
  };
  expect(await outcome(created.body.service)).toEqual(['finished', '100', 'Active']);
  const lan = (await api.get('/sandbox/stacks')).body.find(({ name }) => name.includes('far-lan'));
  expect((await api.get(`/sandbox/stacks/${lan.name}`)).body.parameters.cidr).toBe('10.9.0.0/16');

  const act = async (action) => outcome((await api.post(`${E2E}/${serviceId}/${action}`, owner)).body);
  expect(await act('deactivate')).toEqual(['finished', '100', 'Assigned']);
  expect(await act('activate')).toEqual(['finished', '100', 'Active']);
  expect(textOf(await api.delete(`${E2E}/${serviceId}`, { globalSubscriberId: 'other' }))).toEqual([
    400,
    expect.stringContaining('does not belong to other'),
  ]);
  expect(await outcome((await api.delete(`${E2E}/${serviceId}`, owner)).body)).toEqual([
    'finished',
    '100',
    undefined,
  ]);
});
