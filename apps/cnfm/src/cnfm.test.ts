import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ASLCM, CNFM_ROOT } from '@trunkline/contracts';
import {
  accepted,
  AS_INSTANCES,
  asdPackage,
  CLUSTERS,
  holdings,
  item,
  onboard,
  operationEnd,
  packFiles,
  runOrder,
  startListener,
  TestPlatform,
  until,
  unusedKubeconfig,
  webChart,
} from '@trunkline/testing';
import pg from 'pg';

// Without Helm and without a cluster. What needs them is in test/real.
let api, service;
beforeAll(async () => {
  api = await TestPlatform.start([], { TRUNKLINE_HELM: 'no-such-helm' });
  const points = 'ext_cpds: [{id: 1, input_param_mappings: {loadbalancer_IP: "other:ip"}}]';
  service = await onboard(api, asdPackage('app', { web: webChart() }, points, ['.Values.greeting']));
});
afterAll(() => api.stop());

const create = (asInstanceName, additionalParams) =>
  api.post(AS_INSTANCES, { asdId: 'app', asInstanceName, additionalParams });
const problem = ({ body }) => `${body.status} ${body.detail}`;

describe('an instance', () => {
  it('is created, renamed, listed and deleted, in A&AI too, and its subscriber is told', async () => {
    const listener = await startListener();
    const authentication = { authType: ['BASIC'], paramsBasic: { userName: 'bss', password: 'hush' } };
    const filter = {
      notificationTypes: ['AsIdentifierCreationNotification', 'AsIdentifierDeletionNotification'],
      asInstanceSubscriptionFilter: { asInstanceIds: ['first'] },
    };
    const subscription = accepted(
      await api.post(`${ASLCM}/subscriptions`, { callbackUri: listener.url, authentication, filter }),
    );
    const { status, headers, body } = await create('one', { resourceId: 'first' });
    expect([status, headers.get('location'), body]).toMatchObject([
      201,
      `${api.url}${AS_INSTANCES}/first`,
      { asInstanceid: 'first', asProvider: 'Acme', instantiationState: 'NOT_INSTANTIATED' },
    ]);
    accepted(await create('two'));
    expect(problem(await api.patch(`${AS_INSTANCES}/first`, { asInstanceName: 'two' }))).toMatch(
      /^409 .*named two/,
    );
    expect(
      (
        await operationEnd(
          api,
          await api.patch(`${AS_INSTANCES}/first`, { asInstanceName: 'a,b', metadata: { a: 1 } }),
        )
      ).operationState,
    ).toBe('COMPLETED');
    const vnf = () => api.get('/aai/v27/network/generic-vnfs/generic-vnf/first');
    expect((await vnf()).body['vnf-name']).toBe('a,b');
    expect(
      (await api.get(`${AS_INSTANCES}?filter=(in,asInstanceName,'a,b',c);(neq,asdId,x)`)).body,
    ).toMatchObject([{ metadata: { a: 1 } }]);
    const next = /<(.*)>/.exec((await api.get(`${AS_INSTANCES}?limit=1`)).headers.get('link'))[1];
    const [second] = (await api.get(next.slice(api.url.length))).body;
    expect(second.asInstanceName).toBe('two');

    for (const id of ['first', second.asInstanceId]) accepted(await api.delete(`${AS_INSTANCES}/${id}`));
    await until(() => listener.events.length === 2).finally(() => listener.close());
    expect([(await vnf()).status, listener.events.map(({ notificationType }) => notificationType)]).toEqual([
      404,
      filter.notificationTypes,
    ]);
    expect(JSON.stringify(await api.get(`${ASLCM}/subscriptions/${subscription.id}`))).not.toContain('hush');
  });

  it("answers a caller's mistake with a 4xx that names it", async () => {
    const path = `${AS_INSTANCES}/${accepted(await create('three')).asInstanceId}`;
    const deploymentItems = [{ deploymentItemId: 1, lifecycleParameterKeyValues: { greeting: 'hi' } }];
    const instantiate = (body) => api.post(`${path}/instantiate`, { deploymentItems, ...body });
    const cases = [
      [() => create('three'), /^409 .*named three/],
      [() => api.post(AS_INSTANCES, { asdId: 'nothing' }), /^400 .*not in SDC/],
      [() => create('x', { namespace: 'a; b' }), /^400 The namespace/],
      [() => create('x', { serviceInstanceId: 'gone' }), /^400 .*gone is not in A&AI/],
      [() => api.post(`${AS_INSTANCES}/gone/instantiate`), /^404/],
      [() => api.post(`${path}/terminate`), /^409 .*not instantiated/],
      [() => api.get(`${AS_INSTANCES}?filter=(gt,asdId,1)`), /^400 The filter/],
      [
        () => instantiate({ deploymentItems: [] }),
        /^400 Lifecycle parameter error, parameter missing: .Values.greeting/,
      ],
      [() => instantiate({ deploymentItems: [{ deploymentItemsId: 7 }] }), /^400 .*one of 1, not 7/],
      [
        () => instantiate({ asdExtCpdInputParams: { extCpdId: 1, loadbalancerIP: 'here' } }),
        /^400 .*not an IP address/,
      ],
      [
        () => instantiate({ asdExtCpdInputParams: { extCpdId: 1, loadbalancerIP: '192.0.2.1' } }),
        /^400 .*"other:ip", which none/,
      ],
      [() => instantiate(), /^409 .*no-such-helm cannot be run. Install Helm/],
    ];
    for (const [send, expected] of cases) expect(problem(await send())).toMatch(expected);
    accepted(await api.delete(path));
  });
});

describe('a cluster', () => {
  it('becomes a cloud region, and its kubeconfig is neither stored in clear nor given back', async () => {
    const { status, body } = await api.post(
      `${CLUSTERS}?verify=false`,
      await unusedKubeconfig('token: very-secret'),
    );
    const region = (
      await api.get('/aai/v27/cloud-infrastructure/cloud-regions/cloud-region/CloudOwner/lab?depth=1')
    ).body;
    expect([status, region['cloud-type'], region.tenants.tenant[0]['tenant-id']]).toEqual([
      201,
      'k8s',
      'default',
    ]);
    const database = new pg.Client(api.database.url);
    await database.connect();
    const { rows } = await database.query('SELECT * FROM kubernetes.cluster').finally(() => database.end());
    const shown = [rows, body, (await api.get('/v1/connectivity-info/lab')).body, api.output];
    expect([rows.length, JSON.stringify(shown).includes('very-secret')]).toEqual([1, false]);
  });

  it('is refused if it would run a program, or take the place of another region', async () => {
    const add = async (name, user) =>
      problem(await api.post(`${CLUSTERS}?verify=false&name=${name}`, await unusedKubeconfig(user)));
    expect([await add('x', 'exec: {command: id}'), await add('RegionOne'), await add('lab')]).toEqual(
      [/^400 .*run a program/, /^409 .*openstack/, /^409 .*already/].map(expect.stringMatching),
    );
  });

  it('of one tenant is never taken for that of another', async () => {
    for (const [owner, region] of [
      ['a-b', 'c'],
      ['a', 'b-c'],
    ])
      accepted(
        await api.put(
          `${CNFM_ROOT}/kube-config/cloudOwner/${owner}/cloudRegion/${region}/tenantId/t/upload`,
          await unusedKubeconfig(),
        ),
      );
    expect((await api.get(`${CLUSTERS}?sort=name,desc&page=1&size=1`)).body).toHaveLength(1);
    expect((await api.delete(`${ASLCM}/clusterconfig/a:b-c:t`)).status).toBe(204);
    expect((await api.get(CLUSTERS)).body.map(({ name }) => name)).toEqual(['a-b:c:t', 'lab']);
  });
});

describe('an order', () => {
  it('fails with what to do, and leaves nothing', async () => {
    const chart = await onboard(api, await packFiles(webChart()));
    const cases = [
      [service, 'lab', 'Install Helm'],
      [chart, 'lab', 'Install Helm'],
      [chart, 'RegionOne', 'is a Helm chart, and CloudOwner/RegionOne is not a Kubernetes cluster'],
      [{}, 'lab', 'has no Helm chart, and CloudOwner/lab is a Kubernetes cluster'],
    ];
    for (const [{ uuid }, cloudRegion, advice] of cases) {
      const { state, orderItem } = await runOrder(
        api,
        item({ specification: uuid, values: { cloudRegion, '.Values.greeting': 'hi' } }),
      );
      expect([state, JSON.stringify(orderItem[0].orderItemMessage), await holdings(() => api)]).toEqual([
        'failed',
        expect.stringContaining(advice),
        {},
      ]);
    }
  });
});
