import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import {
  EDGE_FIREWALL,
  firewallHoldings,
  holdings,
  INSTANCES,
  LOG_STORE,
  modelInfoOf,
  onboard,
  plainPackage,
  requestEnd,
  soRequest,
  TestPlatform,
  until,
} from '@trunkline/testing';

const REQUESTS = '/onap/so/infra/orchestrationRequests/v7';
let api, firewall, logStore;

beforeAll(async () => {
  api = await TestPlatform.start();
  const entry = async (uuid) =>
    modelInfoOf((await api.get(`/sdc/v1/catalog/services/${uuid}/metadata`)).body);
  [firewall, logStore] = [await entry(EDGE_FIREWALL), await entry(LOG_STORE)];
});
afterAll(() => api.stop());

const held = () => holdings(() => api);
const faults = (...list) => api.put('/sandbox/faults', list);
const ended = async (answering) => {
  const answer = await answering;
  const request = await requestEnd(api, answer);
  return {
    ...answer.body.requestReferences,
    state: request.requestStatus.requestState,
    message: request.requestStatus.statusMessage,
  };
};
const create = (path, ...request) => ended(api.post(INSTANCES + path, soRequest(...request)));
const remove = (path, aLaCarte = false) => api.delete(INSTANCES + path, soRequest({}, { aLaCarte }));
const refusal = ({ status, body }) => [status, body.requestError.serviceException.text];
const stack = async (part) => {
  const { name } = (await api.get('/sandbox/stacks')).body.find((each) => each.name.includes(part));
  return (await api.get(`/sandbox/stacks/${name}`)).body;
};

// Whatever a test leaves, in whatever state, a macro delete must be able to remove.
afterEach(async () => {
  await faults();
  for (const service of (await api.get('/aai/v27/nodes/service-instances')).body['service-instance'] ?? []) {
    await ended(remove(`/${service['service-instance-id']}`));
  }
  expect(await held()).toEqual({});
});

describe('a macro request', () => {
  it("builds the whole model, and hands each stack the order's values and its neighbours' outputs", async () => {
    const userParams = [
      { name: 'lan_cidr', value: '10.1.0.0/16' },
      { service: { instanceParams: [{ flavor: 'm1.large' }] } },
    ];
    const { state, message } = await create('', firewall, { name: 'shop', userParams });
    expect([state, message]).toEqual([
      'COMPLETE',
      expect.stringContaining('Macro-Service-createInstance request was executed correctly.'),
    ]);
    expect(await held()).toEqual(firewallHoldings(1));

    const [lan, gateway, inspector] = [
      await stack('shop-lan'),
      await stack('gateway'),
      await stack('inspector'),
    ];
    expect(lan.parameters.cidr).toBe('10.1.0.0/16');
    expect(gateway.parameters).toMatchObject({
      flavor: 'm1.large',
      image: 'debian-13',
      lan_net_id: lan.outputs.network_id,
    });
    expect(inspector.parameters).toMatchObject({
      security_group_id: gateway.outputs.security_group_id,
      vf_module_name: inspector.name,
    });
    const server = inspector.resources.find(({ type }) => type === 'OS::Nova::Server');
    expect((await api.get(`/aai/v27/nodes/vservers/vserver/${server.physicalId}`)).body).toMatchObject({
      'vserver-name': inspector.name,
      'data-source': 'sandbox',
    });
  });

  it('creates a volume group before its module', async () => {
    expect((await create('', logStore)).state).toBe('COMPLETE');
    expect((await stack('server-base')).parameters.data_volume_id).toBe(
      (await stack('volumes')).outputs.data_volume_id,
    );
  });

  it('has the stacks of independent VNFs in progress at the same time', async () => {
    const vnfs = ['a', 'b', 'c'].map(
      (name) => `${name}: {type: trunkline.nodes.Vnf, artifacts: {base: base.yaml}}`,
    );
    const model = modelInfoOf(await onboard(api, plainPackage('wide', vnfs.join(', '))));
    await faults({ operation: 'createStack', delayMs: 2000 });
    const answer = await api.post(INSTANCES, soRequest(model));
    await until(
      async () =>
        (await api.get('/sandbox/stacks')).body.filter(({ status }) => status === 'CREATE_IN_PROGRESS')
          .length === 3,
    );
    expect(refusal(await remove(`/${answer.body.requestReferences.instanceId}`))).toEqual([
      409,
      expect.stringContaining('Locked instance'),
    ]);
    expect((await ended(answer)).state).toBe('COMPLETE');
  });

  it('retries a passing failure', async () => {
    await faults({ operation: 'createStack', nameContains: 'gateway', fail: 'transient', times: 5 });
    expect((await create('', firewall)).state).toBe('COMPLETE');
  });

  it('rolls back when the retries are used up', async () => {
    await faults({ operation: 'createStack', nameContains: 'gateway', fail: 'transient', times: 7 });
    const { state, message, requestId } = await create('', firewall);
    expect([state, await held()]).toEqual(['ROLLED_BACK', {}]);
    expect(message).toMatch(
      /Error Source: OPENSTACK.*told to fail createStack.*Retries have been exhausted.*Rollback has been completed successfully/,
    );
    expect((await api.get('/sandbox/faults')).body[0].times).toBe(1);
    expect((await api.get(`${REQUESTS}/${requestId}`)).body.request.requestStatus).toMatchObject({
      requestState: 'FAILED',
      percentProgress: 100,
    });
  });

  it('does not retry a permanent failure', async () => {
    await faults({ operation: 'createStack', nameContains: 'inspector', fail: 'permanent', times: 1 });
    expect([(await create('', firewall)).state, await held()]).toEqual(['ROLLED_BACK', {}]);
  });

  it('says what a rollback had to leave behind', async () => {
    await faults(
      { operation: 'createStack', nameContains: 'inspector', fail: 'permanent' },
      { operation: 'deleteStack', nameContains: 'gateway', fail: 'permanent' },
    );
    expect(await create('', firewall)).toMatchObject({
      state: 'FAILED',
      message: expect.stringMatching(/CREATE_FAILED.*Rollback has failed.*DELETE_FAILED/),
    });
    expect((await held()).stacks).toBe(2);
  });

  it('leaves everything with suppressRollback, and completes it when sent again', async () => {
    await faults({ operation: 'createStack', nameContains: 'inspector', fail: 'permanent', times: 1 });
    const first = await create('', firewall, { name: 'patient', suppressRollback: 'true' });
    expect([first.state, (await stack('inspector')).status]).toEqual(['ABORTED', 'CREATE_FAILED']);

    expect(await create('', firewall, { name: 'patient' })).toMatchObject({
      state: 'COMPLETE',
      instanceId: first.instanceId,
    });
    expect(await held()).toEqual(firewallHoldings(1));
  });

  it('aborts a delete that fails, and finishes it when asked again', async () => {
    const { instanceId } = await create('', firewall);
    await faults({ operation: 'deleteStack', nameContains: 'lan', fail: 'permanent', times: 1 });
    expect([(await ended(remove(`/${instanceId}`))).state, (await held()).stacks]).toEqual(['ABORTED', 1]);
    expect([(await ended(remove(`/${instanceId}`))).state, await held()]).toEqual(['COMPLETE', {}]);
    expect((await ended(remove(`/${instanceId}`))).state).toBe('COMPLETE');
  });
});

describe('a-la-carte requests', () => {
  const part = (modelType, modelCustomizationName) => ({ modelType, modelCustomizationName });
  const A = { aLaCarte: true };
  const [GATEWAY, INSPECTOR] = ['gateway..module-0', 'inspector..module-1'].map((name) =>
    part('vfModule', `firewall..${name}`),
  );

  async function emptyVnf(model, name, options = {}) {
    const service = `/${(await create('', model, { ...A, ...options })).instanceId}`;
    return {
      service,
      vnf: `${service}/vnfs/${(await create(`${service}/vnfs`, part('vnf', name), A)).instanceId}`,
    };
  }

  it('build a service piece by piece, and take it apart children first', async () => {
    const { service, vnf } = await emptyVnf(firewall, 'firewall', {
      userParams: [{ name: 'flavor', value: 'm1.tiny' }],
    });
    const network = `${service}/networks/${(await create(`${service}/networks`, part('network', 'lan'), A)).instanceId}`;
    expect(refusal(await api.post(`${INSTANCES}${vnf}/vfModules`, soRequest(INSPECTOR, A)))).toEqual([
      400,
      expect.stringContaining('needs the base module'),
    ]);
    const base = `${vnf}/vfModules/${(await create(`${vnf}/vfModules`, GATEWAY, A)).instanceId}`;
    const second = `${vnf}/vfModules/${(await create(`${vnf}/vfModules`, INSPECTOR, { ...A, name: 'second' })).instanceId}`;
    expect(refusal(await api.post(`${INSTANCES}${vnf}/vfModules`, soRequest(GATEWAY, A)))).toEqual([
      400,
      expect.stringContaining('at most 1'),
    ]);
    expect(await held()).toEqual(firewallHoldings(1));
    expect((await stack('second')).parameters).toMatchObject({
      flavor: 'm1.tiny',
      security_group_id: (await stack('gateway')).outputs.security_group_id,
    });

    for (const path of [service, vnf, network, base]) {
      expect(refusal(await remove(path, true))).toEqual([
        400,
        expect.stringContaining('cannot be deleted while it has'),
      ]);
    }
    for (const path of [second, base, vnf, network, service])
      expect((await ended(remove(path, true))).state).toBe('COMPLETE');
    expect(await held()).toEqual({});
  });

  it('tie a module to its volume group, and roll a failed one back to assigned', async () => {
    const { vnf } = await emptyVnf(logStore, 'store');
    const model = 'store..server..module-0';
    const { instanceId } = await create(`${vnf}/volumeGroups`, part('volumeGroup', model), {
      ...A,
      name: 'disks',
    });
    const options = {
      ...A,
      name: 'syslog',
      relatedInstanceList: [{ relatedInstance: { instanceId, modelInfo: { modelType: 'volumeGroup' } } }],
    };
    await faults({ operation: 'createStack', fail: 'permanent', times: 1 });
    expect((await create(`${vnf}/vfModules`, part('vfModule', model), options)).state).toBe(
      'ROLLED_BACK_TO_ASSIGNED',
    );
    expect(await held()).toMatchObject({ stacks: 1, 'vf-module': 1 });

    const module = await create(`${vnf}/vfModules`, part('vfModule', model), options);
    expect((await stack('syslog')).parameters.data_volume_id).toBe(
      (await stack('disks')).outputs.data_volume_id,
    );
    await ended(remove(`${vnf}/vfModules/${module.instanceId}`));
    expect([(await ended(remove(`${vnf}/volumeGroups/${instanceId}`))).state, (await held()).stacks]).toEqual(
      ['COMPLETE', undefined],
    );
  });

  it('add and remove a VNF with its modules by macro', async () => {
    const service = `/${(await create('', logStore, A)).instanceId}`;
    const { instanceId } = await create(`${service}/vnfs`, part('vnf', 'store'));
    expect((await held()).stacks).toBe(2);
    await ended(remove(`${service}/vnfs/${instanceId}`));
    expect(await held()).toEqual({ names: 1, topologies: 1, 'service-instance': 1 });
  });

  it("never delete somebody else's stack of the same name", async () => {
    const { vnf } = await emptyVnf(logStore, 'store');
    await create(`${vnf}/volumeGroups`, part('volumeGroup', 'store..server..module-0'), {
      ...A,
      name: 'shared',
    });
    const service = `/${(await create('', firewall, A)).instanceId}`;
    const network = await create(`${service}/networks`, part('network', 'lan'), { ...A, name: 'shared' });
    expect(network).toMatchObject({
      state: 'ROLLED_BACK',
      message: expect.stringContaining('belongs to something else'),
    });
    expect((await stack('shared')).outputs).toHaveProperty('data_volume_id');
  });
});

describe('refusals', () => {
  it.each([
    [{}, { requestInfo: { requestorId: 'x' } }, 'Error parsing request: No valid source is specified'],
    [{ modelInvariantId: null }, {}, 'No valid modelInvariantId is specified'],
    [{}, { owningEntity: {} }, 'No valid owningEntity is specified'],
    [{}, { name: '9 lives' }, 'No valid instanceName format is specified'],
    [{}, { aLaCarte: 'maybe' }, 'requestDetails.requestParameters.aLaCarte must be true or false'],
    [{}, { cloudConfiguration: { lcpCloudRegionId: 'RegionOne' } }, 'No valid tenantId is specified'],
    [
      {},
      { cloudConfiguration: { lcpCloudRegionId: 'Mars', tenantId: 't' } },
      'The tenant t of CloudOwner/Mars is not in A&AI',
    ],
    [{}, { subscriberInfo: { globalSubscriberId: 'stranger' } }, 'The customer stranger is not in A&AI'],
    [{ modelVersionId: 'unknown' }, {}, 'The service model unknown has not been distributed'],
    [
      {},
      { name: 'one', userParams: [{ service: { instanceName: 'other' } }] },
      'No valid instanceName is specified',
    ],
    [
      {},
      { userParams: [{ service: { resources: { vnfs: [{ modelInfo: { modelCustomizationId: 'x' } }] } } }] },
      'No valid modelCustomizationId',
    ],
  ])('%j %j is stored as failed', async (modelInfo, options, text) => {
    const requestId = crypto.randomUUID();
    const answer = await api.post(INSTANCES, soRequest({ ...firewall, ...modelInfo }, options), {
      'x-onap-requestid': requestId,
    });
    expect(refusal(answer)).toEqual([400, expect.stringContaining(text)]);
    expect((await api.get(`${REQUESTS}/${requestId}`)).body.request.requestStatus).toMatchObject({
      requestState: 'FAILED',
      statusMessage: expect.stringContaining(text.slice(-20)),
    });
  });

  it('cover a request id used before, and a name in use for another model', async () => {
    const headers = { 'x-onap-requestid': crypto.randomUUID() };
    await ended(api.post(INSTANCES, soRequest(firewall, { name: 'taken', aLaCarte: true }), headers));
    expect(refusal(await api.post(INSTANCES, soRequest(firewall), headers))).toEqual([
      400,
      expect.stringContaining('already exists in the RequestDB'),
    ]);
    expect(refusal(await api.post(INSTANCES, soRequest(logStore, { name: 'taken' })))).toEqual([
      400,
      expect.stringContaining('serviceInstance already exists'),
    ]);
  });
});

describe('orchestrationRequests', () => {
  it('finds requests by filter, and refuses bad questions', async () => {
    const { requestId } = await create('', firewall, { name: 'sought', aLaCarte: true });
    const today = new Date().toISOString().slice(0, 10);
    const { body } = await api.get(
      `${REQUESTS}?filter=serviceInstanceName:EQUALS:sought&filter=startTime:BETWEEN_DATES:01-01-2020:${today}`,
    );
    expect(body.requestList).toMatchObject([
      {
        request: {
          requestId,
          requestScope: 'service',
          requestType: 'createInstance',
          startTime: expect.stringMatching(/GMT$/),
        },
      },
    ]);
    const statuses = await Promise.all(
      ['', '?filter=colour:EQUALS:red', '/not-a-uuid', `/${crypto.randomUUID()}`].map(
        async (path) => (await api.get(REQUESTS + path)).status,
      ),
    );
    expect(statuses).toEqual([400, 400, 400, 404]);
  });
});
