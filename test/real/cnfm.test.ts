import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { ASLCM } from '@trunkline/contracts';
import { freePort } from '@trunkline/runtime';
import {
  accepted,
  AS_INSTANCES,
  asdPackage,
  CLUSTERS,
  onboard,
  operationEnd,
  startListener,
  TestPlatform,
  until,
  webChart,
} from '@trunkline/testing';
import { entriesIn, startLab } from './kubernetes/lab';

let lab, api, cluster, kubelet;
beforeAll(async () => {
  lab = await startLab('helm4', {
    TRUNKLINE_KUBERNETES_TIMEOUT_MS: '20000',
    TRUNKLINE_KUBECONFIG_ALLOW: 'exec',
  });
  ({ api, cluster, kubelet } = lab);
  const mappings = `loadbalancer_IP: "web:service.loadBalancerIP", external_IPs: ["web:service.externalIPs"],
        nad_names: ["db:nad.left", "db:nad.right"], nad_namespace: "db:nad.namespace"`;
  await onboard(
    api,
    asdPackage(
      'two',
      { db: webChart('db'), web: webChart() },
      `ext_cpds: [{id: 1, input_param_mappings: {${mappings}}}]`,
    ),
  );
  await onboard(api, asdPackage('one', { web: webChart() }));
}, 180_000);
afterAll(() => lab?.stop());

/** An instance whose name is also its namespace and its id. */
async function create(name, asdId = 'one', params = { targetCluster: 'lab' }) {
  accepted(
    await api.post(AS_INSTANCES, {
      asdId,
      asInstanceName: name,
      additionalParams: { namespace: name, resourceId: name, ...params },
    }),
  );
  return `${AS_INSTANCES}/${name}`;
}
const values = (...items) => ({
  deploymentItems: items.map((lifecycleParameterKeyValues, index) => ({
    deploymentItemsId: index + 1,
    lifecycleParameterKeyValues,
  })),
});
const instantiate = async (path, body = {}) => operationEnd(api, await api.post(`${path}/instantiate`, body));
const terminate = async (path, body) => operationEnd(api, await api.post(`${path}/terminate`, body));
const configOf = async (namespace, name) =>
  (await cluster.json('GET', `/api/v1/namespaces/${namespace}/configmaps/${name}`)).data;
const leftIn = async (name) => [
  ...(await cluster.contents(name)),
  ...Object.keys(await entriesIn(api, name)),
];
const appeared = (namespace, object) =>
  until(async () => (await cluster.contents(namespace)).includes(object));
const COMPLETED = { operationState: 'COMPLETED' };

describe('an instance', () => {
  it('is installed item by item, followed in A&AI, upgraded, and removed without a trace', async () => {
    const listener = await startListener();
    try {
      accepted(
        await api.post(`${ASLCM}/subscriptions`, {
          callbackUri: listener.url,
          filter: { asInstanceSubscriptionFilter: { asInstanceNames: ['life'] } },
        }),
      );
      const path = await create('life', 'two');
      kubelet.held.add('life-db-1');
      const answer = await api.post(`${path}/instantiate`, {
        ...values({ '.Values.greeting': '1234', 'a\\.b.c': 'x\ny' }, { 'service.type': 'LoadBalancer' }),
        asdExtCpdInputParams: [
          {
            extCpdId: 1,
            loadbalanceIP: '192.0.2.1',
            externalIPs: ['192.0.2.2'],
            nadNames: ['l', 'r'],
            nadNamespace: 'nets',
          },
        ],
      });
      await until(async () => (await entriesIn(api, 'life'))['Deployment/life-db-1']);
      expect(await cluster.releases('life')).toEqual(['life-db-1 deployed']);
      kubelet.held.clear();
      const instantiation = await operationEnd(api, answer);
      expect(instantiation).toMatchObject(COMPLETED);

      expect(JSON.parse((await configOf('life', 'life-db-1')).values)).toMatchObject({
        greeting: '1234',
        'a.b': { c: 'x\ny' },
        nad: { left: 'l', right: 'r', namespace: 'nets' },
      });
      const service = await cluster.json('GET', '/api/v1/namespaces/life/services/life-web-2');
      expect(service.spec).toMatchObject({ loadBalancerIP: '192.0.2.1', externalIPs: ['192.0.2.2'] });
      const entries = await entriesIn(api, 'life');
      expect(entries['Service/life-web-2']).toMatchObject({
        id: service.metadata.uid,
        group: '',
        version: 'v1',
        'data-owner': 'so-cnfm',
      });
      expect(
        entries['Deployment/life-web-2']['relationship-list'].relationship
          .map((each) => each['related-to'])
          .sort(),
      ).toEqual(['generic-vnf', 'vf-module']);

      await cluster.json('PATCH', '/api/v1/namespaces/life/services/life-web-2', {
        metadata: { labels: { tier: 'edge' } },
      });
      await until(async () =>
        (await entriesIn(api, 'life'))['Service/life-web-2'].labels.includes('tier=edge'),
      );
      await cluster.json('DELETE', '/api/v1/namespaces/life/configmaps/life-web-2');
      await until(async () => !(await entriesIn(api, 'life'))['ConfigMap/life-web-2']);

      const upgrade = await operationEnd(
        api,
        await api.patch(path, { asInstanceDescription: 'bigger', ...values({}, { replicas: 2 }) }),
      );
      expect(upgrade).toMatchObject({ ...COMPLETED, operation: 'MODIFY_INFO' });
      await until(async () => (await entriesIn(api, 'life'))['Pod/life-web-2-5d8f7c-1']);
      expect(JSON.parse((await configOf('life', 'life-web-2')).values)).toMatchObject({
        replicas: 2,
        service: { type: 'LoadBalancer', loadBalancerIP: '192.0.2.1' },
      });
      expect((await api.get(path)).body).toMatchObject({
        instantiationState: 'INSTANTIATED',
        asInstanceDescription: 'bigger',
        targetCluster: 'lab',
        asDeploymentName: 'life-db-1,life-web-2',
      });
      expect((await api.get(`${path}/resources`)).body.summary.status).toBe('Ready');
      expect([(await api.delete(path)).status, (await api.delete(`${CLUSTERS}/lab`)).status]).toEqual([
        409, 409,
      ]);

      expect(await terminate(path)).toMatchObject(COMPLETED);
      expect([
        await leftIn('life'),
        (await api.get('/aai/v27/network/generic-vnfs/generic-vnf/life/vf-modules')).status,
      ]).toEqual([[], 404]);
      expect(
        (await api.get(`${ASLCM}/as_lcm_op_occs?filter=(eq,asInstanceId,life)`)).body.map(
          ({ operation }) => operation,
        ),
      ).toEqual(['INSTANTIATE', 'MODIFY_INFO', 'TERMINATE']);
      expect([
        (await api.delete(path)).status,
        (await api.get('/aai/v27/network/generic-vnfs/generic-vnf/life')).status,
      ]).toEqual([204, 404]);
      await until(() => listener.events.length === 11);
      expect(listener.events.map((event) => event.operationState ?? event.notificationType)).toEqual([
        'AsIdentifierCreationNotification',
        ...Array(3).fill(['STARTING', 'PROCESSING', 'COMPLETED']).flat(),
        'AsIdentifierDeletionNotification',
      ]);
    } finally {
      await listener.close();
    }
  });

  it.each([
    ['does not render', { image: null }, /helm install of \S+ failed: .*an image is needed/],
    ['the server refuses', { 'service.port': 99999 }, /must be between 1 and 65535/],
    ['has a failing hook', { 'hook.image': 'failing' }, /pre-install.*(BackoffLimitExceeded|Failed)/],
    ['has a failing Job', { job: 'failing' }, /Job \S+: BackoffLimitExceeded/],
  ])('whose second chart %s fails with the reason, and leaves nothing', async (what, given, reason) => {
    const name = what.replaceAll(' ', '-').toLowerCase();
    const path = await create(name, 'two');
    expect(await instantiate(path, values({}, given))).toMatchObject({
      operationState: 'FAILED',
      error: { detail: expect.stringMatching(reason) },
    });
    expect([await leftIn(name), (await api.delete(path)).status]).toEqual([[], 204]);
  });

  it('is as before after an upgrade that fails, and moves to another package', async () => {
    const path = await create('upgrade');
    await instantiate(path, values({ greeting: 'one' }));
    const failure = await operationEnd(
      api,
      await api.patch(path, values({ greeting: 'two', job: 'failing' })),
    );
    expect([failure.operationState, (await configOf('upgrade', 'upgrade-web-1')).greeting]).toEqual([
      'FAILED',
      'one',
    ]);
    expect(await cluster.contents('upgrade')).not.toContain('jobs/upgrade-web-1-job');

    await onboard(api, asdPackage('next', { web: webChart(), cache: webChart('cache') }));
    expect(await operationEnd(api, await api.patch(path, { asdId: 'next' }))).toMatchObject({
      ...COMPLETED,
      operation: 'CHANGE_ASPKG',
    });
    expect([
      await cluster.releases('upgrade'),
      (await configOf('upgrade', 'upgrade-web-1')).greeting,
    ]).toEqual([['upgrade-cache-2 deployed', 'upgrade-web-1 deployed'], 'one']);
  });

  it("leaves somebody else's release alone, and can be retried once that has gone", async () => {
    await cluster.helm(['create', `${cluster.folder}/other`]);
    await cluster.helm([
      'install',
      'taken-web-1',
      `${cluster.folder}/other`,
      '--namespace=taken',
      '--create-namespace',
    ]);
    const { error, _links: links } = await instantiate(await create('taken'));
    expect([error.detail, await cluster.releases('taken')]).toEqual([
      expect.stringContaining('belongs to something else'),
      ['taken-web-1 deployed'],
    ]);
    await cluster.helm(['uninstall', 'taken-web-1', '--namespace=taken']);
    accepted(await api.post(new URL(links.retry.href).pathname));
    expect(await operationEnd(api, links.self.href)).toMatchObject(COMPLETED);
  });

  it('stays for inspection if asked, until it is rolled back', async () => {
    const path = await create('kept');
    const { operationState, _links: links } = await instantiate(path, {
      ...values({ job: 'failing' }),
      additionalParams: { rollbackOnFailure: false },
    });
    expect([
      operationState,
      await cluster.releases('kept'),
      (await api.post(`${path}/instantiate`)).status,
    ]).toEqual(['FAILED_TEMP', ['kept-web-1 deployed'], 409]);
    accepted(await api.post(new URL(links.rollback.href).pathname));
    expect([(await operationEnd(api, links.self.href)).operationState, await leftIn('kept')]).toEqual([
      'ROLLED_BACK',
      [],
    ]);
  });

  it('can be cancelled or terminated while it waits', async () => {
    const path = await create('waits');
    const answer = await api.post(`${path}/instantiate`, values({ image: 'missing' }));
    await appeared('waits', 'pods/waits-web-1-5d8f7c-0');
    accepted(await api.post(`${new URL(answer.headers.get('location')).pathname}/cancel`));
    expect((await operationEnd(api, answer)).operationState).toBe('FAILED_TEMP');
    expect(await terminate(path, { terminationType: 'FORCEFUL' })).toMatchObject(COMPLETED);
    expect([(await operationEnd(api, answer)).operationState, await leftIn('waits')]).toEqual(['FAILED', []]);
  });

  it('runs its hooks in a graceful termination, and turns to force at the timeout', async () => {
    const path = await create('grace');
    await instantiate(path, values({ hook: { image: 'failing', event: 'pre-delete' } }));
    expect(await terminate(path, { terminationType: 'GRACEFUL' })).toMatchObject({
      operationState: 'FAILED_TEMP',
      error: { detail: expect.stringContaining('grace-web-1-hook') },
    });
    kubelet.held.add('grace-web-1-hook');
    expect(
      await terminate(path, { terminationType: 'GRACEFUL', gracefulTerminationTimeout: 1 }),
    ).toMatchObject(COMPLETED);
    expect(await leftIn('grace')).toEqual([]);
  });
});

describe('a cluster', () => {
  it('is refused if it does not answer or does not take the credentials', async () => {
    const add = async (options) =>
      (await api.post(`${CLUSTERS}?name=bad`, cluster.kubeconfig(options))).body.detail;
    expect(await add({ server: `https://127.0.0.1:${await freePort()}` })).toMatch(
      /cannot be reached: .*ECONNREFUSED/,
    );
    expect(await add({ user: 'token: wrong' })).toMatch(/answered 401/);
    expect(await add({ authority: 'tls-server-name: localhost' })).toMatch(/certificate/);
    expect((await api.get(`${CLUSTERS}/bad`)).status).toBe(404);
  });

  it("serves a user who logs in by a program and has rights in the context's namespace alone", async () => {
    const credential = {
      apiVersion: 'client.authentication.k8s.io/v1',
      kind: 'ExecCredential',
      status: { token: cluster.guestToken },
    };
    const user = `exec: ${JSON.stringify({ apiVersion: credential.apiVersion, command: 'echo', args: [JSON.stringify(credential)] })}`;
    const rbac = '/apis/rbac.authorization.k8s.io/v1/namespaces/guest';
    await cluster.json('POST', '/api/v1/namespaces', { metadata: { name: 'guest' } });
    await cluster.json('POST', `${rbac}/rolebindings`, {
      metadata: { name: 'guest' },
      roleRef: { kind: 'ClusterRole', name: 'cluster-admin' },
      subjects: [{ kind: 'User', name: 'guest' }],
    });
    accepted(await api.post(`${CLUSTERS}?name=guest`, cluster.kubeconfig({ user, namespace: 'guest' })));
    const path = await create('visitor', 'one', { targetCluster: 'guest', namespace: null });
    expect([await instantiate(path), await cluster.releases('guest')]).toMatchObject([
      COMPLETED,
      ['visitor-web-1 deployed'],
    ]);
    const { error } = await instantiate(await create('stranger', 'one', { targetCluster: 'guest' }));
    expect(error.detail).toMatch(/answered 403: .*"guest" cannot list/);
  });

  it('reports its nodes and capacity, and is chosen by what the ASD asks for', async () => {
    const amounts = { cpu: '3500m', memory: '2Gi' };
    await cluster.json('POST', '/api/v1/nodes', {
      metadata: { name: 'n1', labels: { zone: 'edge' } },
      status: {
        capacity: amounts,
        nodeInfo: { kernelVersion: '6.1.0-13-amd64' },
        conditions: [{ type: 'Ready', status: 'True' }],
      },
    });
    await cluster.json('POST', '/api/v1/namespaces/default/pods', {
      metadata: { name: 'busy' },
      spec: {
        nodeName: 'n1',
        containers: [{ name: 'a', image: 'a', resources: { requests: { cpu: '250m', memory: '1Gi' } } }],
      },
    });
    const read = async (path) => (await api.get(`${CLUSTERS}/lab/${path}`)).body;
    expect([
      (await read('nodes?labelSelector=zone=edge')).items.length,
      (await read('nodes?findSelector=metadata.name=n2')).items.length,
    ]).toEqual([1, 0]);
    expect([(await read('nodes/n1/status')).allocatable, (await read('capacity')).free]).toEqual([
      amounts,
      { cpu: 3.25, memory: 2 ** 30 },
    ]);

    const wanted =
      'min_kernel_version: "5.15", cluster_labels: [zone=edge], required_kernel_modules: [sctp], required_custom_resources: [{kind: Job, api_version: batch/v1}]';
    await onboard(
      api,
      asdPackage('picky', { web: webChart() }, `enhanced_cluster_capabilities: {${wanted}}`),
    );
    const path = await create('picky', 'picky', {});
    expect((await api.post(`${path}/instantiate`)).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining('lab lacks the kernel module sctp.'),
    });
    accepted(await api.post(`${CLUSTERS}?name=telco&labels=kernel-module/sctp`, cluster.kubeconfig()));
    const operation = await instantiate(path);
    expect([operation.operationState, operation.warnings, (await api.get(path)).body.targetCluster]).toEqual([
      'COMPLETED',
      undefined,
      'telco',
    ]);
  });
});

describe('a second process on the same database', () => {
  it('shares the work, and leaves what it has begun to the first when it is stopped', async () => {
    const secret = (name) => readFileSync(join(api.folder, name), 'utf8');
    const replica = await TestPlatform.start(['cnfm'], {
      ...api.settings,
      DATABASE_URL: api.database.url,
      TRUNKLINE_HELM_PROCESSES: '1',
      TRUNKLINE_AAI_URL: api.url,
      TRUNKLINE_SERVICE_SECRET: secret('service-secret'),
      TRUNKLINE_ENCRYPTION_KEY: secret('encryption-key'),
    });
    const names = ['a', 'b', 'c', 'd', 'e', 'f'].map((letter) => `shared-${letter}`);
    const answers = [];
    try {
      for (const name of names) await create(name, 'one', { targetCluster: 'lab', namespace: 'shared' });
      for (const name of names) answers.push(await replica.post(`${AS_INSTANCES}/${name}/instantiate`));
    } finally {
      await replica.stop();
    }
    for (const answer of answers) expect(await operationEnd(api, answer)).toMatchObject(COMPLETED);
    expect(await cluster.releases('shared')).toEqual(names.map((name) => `${name}-web-1 deployed`));
  });
});

describe('after kill -9', () => {
  it('finishes an installation and an upgrade that Helm had left pending, and follows again', async () => {
    const upgraded = await create('upgraded');
    await instantiate(upgraded);
    kubelet.held.add('installed-web-1-hook').add('upgraded-web-1-hook');
    const answers = [
      await api.post(`${await create('installed')}/instantiate`, values({ 'hook.image': 'job' })),
      await api.patch(upgraded, values({ greeting: 'new', hook: { image: 'job', event: 'pre-upgrade' } })),
    ];
    await appeared('installed', 'jobs/installed-web-1-hook');
    await appeared('upgraded', 'jobs/upgraded-web-1-hook');
    await api.halt('SIGKILL');
    const releases = async () => [
      ...(await cluster.releases('installed')),
      ...(await cluster.releases('upgraded')),
    ];
    expect(await releases()).toEqual(['installed-web-1 pending-install', 'upgraded-web-1 pending-upgrade']);
    await cluster.json('DELETE', '/api/v1/namespaces/picky/configmaps/picky-web-1');
    kubelet.held.clear();
    await api.launch();
    for (const answer of answers) expect(await operationEnd(api, answer)).toMatchObject(COMPLETED);
    expect([await releases(), (await configOf('upgraded', 'upgraded-web-1')).greeting]).toEqual([
      ['installed-web-1 deployed', 'upgraded-web-1 deployed'],
      'new',
    ]);
    await until(async () => !(await entriesIn(api, 'picky'))['ConfigMap/picky-web-1']);
  });
});
