import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { accepted, defineBundle, packFiles, startListener, until, webChart } from '@trunkline/testing';
import { entriesIn, startLab } from './kubernetes/lab';
import { startOvn } from './kubernetes/ovn';
import { runOnapsdk } from './onapsdk';

let lab, api, cluster, kubelet, ovn, definition;
beforeAll(async () => {
  ovn = await startOvn();
  lab = await startLab('helm3', { TRUNKLINE_OVN_DB: ovn.address, TRUNKLINE_KUBERNETES_TIMEOUT_MS: '20000' });
  ({ api, cluster, kubelet } = lab);
  definition = await defineBundle(api, 'web', webChart());
}, 180_000);
afterAll(() => Promise.all([lab?.stop(), ovn?.stop()]));

const request = (name, overrides = {}, rest = {}) => ({
  ...{ 'rb-name': 'web', 'rb-version': 'v1', 'cloud-region': 'lab', 'release-name': name, namespace: name },
  ...{ 'override-values': overrides, ...rest },
});
const create = async (...args) =>
  `/v1/instance/${accepted(await api.post('/v1/instance', request(...args))).id}`;
const refusal = ({ status, body }) => `${status} ${body}`;
const configOf = async (namespace, name = namespace) =>
  (await cluster.json('GET', `/api/v1/namespaces/${namespace}/configmaps/${name}`))?.data;
const summaryOf = async (path) => (await api.get(`${path}/status`)).body.summary;
const ready = (path) => until(async () => (await api.get(`${path}/status`)).body.ready);

describe('an instance', () => {
  it('is installed with its profile, reports its status, tells its subscribers, and goes', async () => {
    const listener = await startListener();
    try {
      accepted(
        await api.post(`${definition}/profile`, {
          'profile-name': 'edge',
          namespace: 'edge',
          'release-name': 'front',
        }),
      );
      const content = {
        'manifest.yaml':
          'type: {values: v.yaml, configresource: [{filepath: secret.yaml, chartpath: web/templates/secret.yaml}]}',
        'v.yaml': 'greeting: profile\nreplicas: 3',
        'secret.yaml':
          'apiVersion: v1\nkind: Secret\nmetadata: {name: key}\nstringData: {id: {{ index .Values "k8s-rb-instance-id" }}}',
      };
      accepted(await api.post(`${definition}/profile/edge/content`, await packFiles(content)));
      kubelet.held.add('front');
      const { status, body } = await api.post(
        '/v1/instance',
        request(null, { replicas: '1', list: '{a,2}' }, { 'profile-name': 'edge' }),
      );
      const path = `/v1/instance/${body.id}`;
      expect([status, body.namespace, body.resources.map(({ GVK, Name }) => `${GVK.Kind} ${Name}`)]).toEqual([
        201,
        'edge',
        ['Secret key', 'ConfigMap front', 'Service front', 'Deployment front'],
      ]);
      expect(JSON.parse((await configOf('edge', 'front')).values)).toMatchObject({
        greeting: 'profile',
        replicas: 1,
        list: ['a', 2],
        'k8s-rb-instance-id': body.id,
      });
      expect(await summaryOf(path)).toMatchObject({
        status: 'Pending',
        reason: expect.stringContaining('Deployment front'),
      });

      accepted(
        await api.post(`${path}/status/subscription`, {
          name: 's',
          'callback-url': listener.url,
          'min-notify-interval': 1,
          metadata: { a: 1 },
        }),
      );
      kubelet.held.clear();
      await ready(path);
      const { resourceCount, resourcesStatus } = (await api.get(`${path}/status`)).body;
      expect([resourceCount, resourcesStatus[0].status.kind, resourcesStatus[0].status.data]).toEqual([
        5,
        'Secret',
        undefined,
      ]);
      const told = await until(() =>
        listener.events.find((event) =>
          event['resource-changes'].created.some(({ GVK }) => GVK.Kind === 'Pod'),
        ),
      );
      expect(told).toMatchObject({ 'instance-id': body.id, 'subscription-name': 's', metadata: { a: 1 } });
      const { selflink, labels } = (await entriesIn(api, 'edge'))['Service/front'];
      expect([labels[0], (await api.get(selflink.slice(api.url.length))).body.resourceCount]).toEqual([
        `k8splugin.io/rb-instance-id=${body.id}`,
        1,
      ]);
      expect(
        (await api.get('/v1/query?CloudRegion=lab&Namespace=edge&ApiVersion=v1&Kind=Pod&Labels=app=front'))
          .body.resourceCount,
      ).toBe(1);

      expect([
        (await api.delete(definition)).status,
        (await api.delete(`${definition}/profile/edge`)).status,
      ]).toEqual([409, 409]);
      expect((await api.delete(path)).status).toBe(202);
      expect([
        await cluster.contents('edge'),
        await entriesIn(api, 'edge'),
        (await api.get(path)).status,
      ]).toEqual([[], {}, 404]);
    } finally {
      await listener.close();
    }
  });

  it('says why it is Pending or Failed, and runs its tests', async () => {
    const path = await create('sick', { image: 'missing', test: 'failing' });
    await until(async () =>
      (await summaryOf(path)).reason.includes('ImagePullBackOff: Back-off pulling image "missing"'),
    );
    const check = async () => {
      const { 'healthcheck-id': id } = accepted(await api.post(`${path}/healthcheck`));
      return until(async () =>
        [(await api.get(`${path}/healthcheck/${id}`)).body.status].find((status) => status !== 'Running'),
      );
    };
    expect(await check()).toBe('Failed');
    accepted(await api.post(`${path}/upgrade`, request('sick', { job: 'failing', test: 'good' })));
    await until(async () => (await summaryOf(path)).status === 'Failed');
    expect(await check()).toBe('Succeeded');
    await api.delete(path);
    expect(await cluster.contents('sick')).toEqual([]);
  });

  it('that cannot be installed leaves nothing, and takes nothing from another', async () => {
    expect(refusal(await api.post('/v1/instance', request('broken', { 'service.port': 0 })))).toMatch(
      /^400 helm install of broken failed: .*spec.ports/,
    );
    const path = await create('twin');
    expect(refusal(await api.post('/v1/instance', request('twin')))).toMatch(
      /^409 .*belongs to something else/,
    );
    expect([
      await cluster.contents('broken'),
      await cluster.releases('twin'),
      (await api.get('/v1/instance')).body.length,
    ]).toEqual([[], ['twin deployed'], 1]);
    await api.delete(path);
  });

  it('is upgraded only if something differs, stays as it was after a failure, and can move', async () => {
    const path = await create('up', { job: 'job' });
    const upgrade = (...args) => api.post(`${path}/upgrade`, request('up', ...args));
    accepted(await upgrade({ job: 'job' }));
    expect(await cluster.contents('up')).not.toContain('secrets/sh.helm.release.v1.up.v2');
    expect((await upgrade({ job: 'job', greeting: 'half', 'service.port': 0 })).status).toBe(400);
    expect([(await configOf('up')).greeting, await cluster.releases('up')]).toEqual([
      'hello',
      ['up deployed'],
    ]);
    accepted(await upgrade({ greeting: 'new' }));
    expect([(await configOf('up')).greeting, (await cluster.contents('up')).includes('jobs/up-job')]).toEqual(
      ['new', false],
    );
    // Taking back an upgrade that changed nothing must not take back the one before it.
    accepted(await upgrade({ greeting: 'new' }));
    accepted(await api.post(`${path}/upgrade/rollback`));
    expect((await configOf('up')).greeting).toBe('new');
    accepted(await upgrade({}, { namespace: 'moved' }));
    expect([await cluster.contents('up'), await cluster.releases('moved')]).toEqual([[], ['up deployed']]);
    await api.delete(path);
  });
});

describe('Day-2 configuration', () => {
  const chartOf = (template) => ({
    'Chart.yaml': 'apiVersion: v2\nname: config\nversion: 1.0.0',
    'templates/a.yaml': template,
  });
  const addTemplate = async (base, name, files) => {
    accepted(await api.post(`${base}/config-template/`, { name }));
    if (files) accepted(await api.post(`${base}/config-template/${name}`, await packFiles(files)));
  };
  let one, profile;
  beforeAll(async () => {
    const schema = {
      openAPIV3Schema: {
        type: 'object',
        properties: { spec: { type: 'object', properties: { partitions: { type: 'integer', minimum: 1 } } } },
      },
    };
    await cluster.json('POST', '/apis/apiextensions.k8s.io/v1/customresourcedefinitions', {
      metadata: { name: 'topics.example.org' },
      spec: {
        group: 'example.org',
        scope: 'Namespaced',
        names: { plural: 'topics', kind: 'Topic' },
        versions: [{ name: 'v1', served: true, storage: true, schema }],
      },
    });
    profile = `${definition}/profile/shared`;
    accepted(await api.post(`${definition}/profile`, { 'profile-name': 'shared' }));
    await addTemplate(
      profile,
      'topic',
      chartOf(
        'apiVersion: example.org/v1\nkind: Topic\nmetadata: {name: {{ .Values.topic.name }}}\nspec: {partitions: {{ .Values.topic.partitions }}}',
      ),
    );
    await addTemplate(
      definition,
      'map',
      chartOf(
        'apiVersion: v1\nkind: ConfigMap\nmetadata: {name: {{ .Values.name | default .Release.Name }}}\ndata: {greeting: {{ .Values.say }}}',
      ),
    );
    await addTemplate(definition, 'whole');
    await addTemplate(definition, 'files', {
      'manifest.yaml':
        'type: {configresource: [{filepath: extra.yaml, chartpath: web/templates/extra.yaml}]}',
      'extra.yaml':
        'apiVersion: v1\nkind: ConfigMap\nmetadata: {name: extra}\ndata: {greeting: {{ .Values.greeting }}}',
    });
    one = await create('one', {}, { 'profile-name': 'shared' });
  });
  const topics = async () =>
    (await cluster.list('/apis/example.org/v1/topics')).map(
      ({ metadata, spec }) => `${metadata.namespace}/${metadata.name} ${spec.partitions}`,
    );
  const topic = (partitions, name = 'orders') => ({
    'template-name': 'topic',
    'config-name': name,
    values: { topic: { name, partitions } },
  });

  it("creates, modifies, tags and rolls back an operator's resource through the profile", async () => {
    expect([(await api.post(`${profile}/config`, topic(10))).body['config-version'], await topics()]).toEqual(
      ['1', ['one/orders 10']],
    );
    accepted(await api.post(`${profile}/tagit`, { 'tag-name': 'good' }));
    expect([
      (await api.put(`${profile}/config/orders`, topic(20))).body['config-version'],
      await topics(),
    ]).toEqual(['2', ['one/orders 20']]);
    await until(async () => (await entriesIn(api, 'one'))['Topic/orders']);
    accepted(await api.post(`${profile}/config`, topic(1, 'later')));
    accepted(
      await api.post(`${profile}/rollback`, { anyOf: [{ 'config-version': '2' }, { 'config-tag': 'good' }] }),
    );
    expect(await topics()).toEqual(['one/orders 10']);
    accepted(await api.post(`${one}/config/orders/rollback`, { anyOf: { 'config-version': '2' } }));
    expect(await topics()).toEqual(['one/orders 20']);
    const read = async (path) => (await api.get(`${one}/config/orders${path}`)).body.values.topic.partitions;
    expect([await read(''), await read('/version/1'), await read('/tag/good')]).toEqual([20, 10, 10]);
  });

  it('changes only the instance that is meant, and refuses what the cluster refuses', async () => {
    const two = await create('two', {}, { 'profile-name': 'shared' });
    expect(refusal(await api.put(`${profile}/config/orders`, topic(5)))).toMatch(
      /^409 .*instance-id must say which/,
    );
    accepted(await api.post(`${profile}/config`, { ...topic(5), 'instance-id': two.split('/').at(-1) }));
    expect(await topics()).toEqual(['one/orders 20', 'two/orders 5']);
    expect([
      refusal(await api.post(`${two}/config`, topic(6))),
      refusal(await api.put(`${two}/config/orders`, topic(0))),
      refusal(await api.post(`${two}/config/orders/rollback`, { anyOf: { 'config-version': 9 } })),
    ]).toEqual([
      expect.stringMatching(/^409/),
      expect.stringMatching(/^400 .*greater than or equal to 1/),
      expect.stringMatching(/^404/),
    ]);
    expect([(await api.get(`${two}/config/orders/version`)).body.length, await topics()]).toEqual([
      1,
      ['one/orders 20', 'two/orders 5'],
    ]);

    await cluster.json('POST', '/api/v1/namespaces/two/configmaps', {
      metadata: { name: 'theirs' },
      data: { a: 'b' },
    });
    const theft = await api.post(`${two}/config`, {
      'template-name': 'map',
      'config-name': 'm',
      values: { name: 'theirs', say: 'x' },
    });
    await api.delete(two);
    expect([theft.status, await configOf('two', 'theirs'), await topics()]).toEqual([
      409,
      { a: 'b' },
      ['one/orders 20'],
    ]);
  });

  it('overwrites a ConfigMap, keeps that through an upgrade, and puts the original back', async () => {
    accepted(
      await api.post(`${one}/config`, {
        'template-name': 'map',
        'config-name': 'm',
        values: { say: 'configured' },
      }),
    );
    expect(await configOf('one')).toEqual({ greeting: 'configured' });
    accepted(
      await api.post(
        `${one}/upgrade`,
        request('one', { greeting: 'upgraded' }, { 'profile-name': 'shared' }),
      ),
    );
    expect(await configOf('one')).toEqual({ greeting: 'configured' });
    expect([
      (await api.post(`${one}/config/m/delete`)).body['config-version'],
      (await configOf('one')).greeting,
    ]).toEqual([2, 'upgraded']);
  });

  it("applies the instance's whole chart again, with other values or files", async () => {
    accepted(
      await api.post(`${one}/config`, {
        'template-name': 'whole',
        'config-name': 'w',
        values: { greeting: 'whole' },
      }),
    );
    accepted(await api.post(`${one}/config`, { 'template-name': 'files', 'config-name': 'f' }));
    expect([(await configOf('one')).greeting, await configOf('one', 'extra')]).toEqual([
      'whole',
      { greeting: 'whole' },
    ]);
    for (const name of ['w', 'f']) accepted(await api.delete(`${one}/config/${name}`));
    expect([
      (await configOf('one')).greeting,
      await configOf('one', 'extra'),
      (await api.get(`${one}/config/w`)).status,
    ]).toEqual(['upgraded', undefined, 404]);
  });
});

describe("ONAP's Python client", () => {
  it('registers a region, instantiates, configures and deletes', async () => {
    const files = { kubeconfig: cluster.kubeconfig(), chart: await packFiles(webChart()) };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(api.folder, name), content);
    expect(await runOnapsdk(api, 'workloads.py', api.folder)).toEqual({
      kubeconfig: '',
      greetings: ['upgraded', 'two', 'one', 'upgraded', 'stays'],
      versions: ['1', '2'],
      configurations: [],
    });
    expect(await cluster.contents('sdk')).toEqual([]);
  });
});

describe('a virtual network', () => {
  const PODS = '/api/v1/namespaces/default/pods';
  const addPod = async (name, interfaces) => {
    const annotations = { ovnNetwork: JSON.stringify(interfaces) };
    await cluster.json('POST', PODS, {
      metadata: { name, annotations },
      spec: { containers: [{ name: 'a', image: 'a' }] },
    });
    return until(async () =>
      [(await cluster.json('GET', `${PODS}/${name}`)).metadata.annotations].find(
        (marks) => Object.keys(marks).length > 1,
      ),
    );
  };
  const portsOf = (name) => ovn.nbctl('lsp-list', name).match(/(?<=\().*(?=\))/g);

  it('is a switch on the router, which can be changed and deleted', async () => {
    expect((await api.post('/v1/network', { name: 'blue', subnet: '10.1.0.0/24' })).body).toMatchObject({
      gateway: '10.1.0.1/24',
      'cloud-region': 'lab',
    });
    expect((await api.post('/v1/network', { name: 'blue', subnet: '10.1.0.0/24' })).status).toBe(409);
    accepted(await api.put('/v1/network/blue', { subnet: '10.2.0.0/16', gateway: '10.2.0.254' }));
    expect(ovn.nbctl('get', 'logical_switch', 'blue', 'other_config:subnet', 'external_ids:gateway_ip')).toBe(
      '"10.2.0.0/16"\n"10.2.0.254/16"',
    );
    expect(ovn.nbctl('show')).toMatch(
      /router-port: rtos-blue[^]*ovn4nfv-master[^]*port rtos-blue[^]*10.2.0.254\/16/,
    );
    expect([(await api.delete('/v1/network/blue')).status, ovn.nbctl('show').includes('blue')]).toEqual([
      204,
      false,
    ]);

    ovn.nbctl('ls-add', 'theirs', '--', 'set', 'logical_switch', 'theirs', 'other_config:subnet=10.3.0.0/24');
    const take = async (subnet) => (await api.post('/v1/network', { name: 'theirs', subnet })).status;
    expect([await take('10.4.0.0/24'), await take('10.3.0.0/24')]).toEqual([409, 201]);
  });

  it("gives a pod's interfaces their ports and addresses, and takes them back", async () => {
    for (const number of [25, 26])
      accepted(await api.post('/v1/network', { name: `ls-${number}`, subnet: `172.16.${number}.0/24` }));
    const mac = '0a:00:00:00:00:15';
    const { ovnIfaceList } = await addPod('a', [
      { name: 'ls-25', interface: 'net0' },
      { name: 'ls-26', interface: 'net1', ip_address: '172.16.26.3', mac_address: mac },
      { name: 'ls-25', interface: 'net2', mac_address: mac },
    ]);
    expect(JSON.parse(ovnIfaceList)).toMatchObject([
      {
        interface: 'net0',
        ip_address: '172.16.25.2',
        mac_address: expect.stringMatching(/^(..:){5}..$/),
        gateway_ip: '172.16.25.1',
      },
      { interface: 'net1', ip_address: '172.16.26.3', mac_address: mac, gateway_ip: '172.16.26.1' },
      { interface: 'net2', ip_address: '172.16.25.3', mac_address: mac },
    ]);
    expect(ovn.nbctl('lsp-get-addresses', 'default_a_net1')).toBe(`${mac} 172.16.26.3`);

    const { ovnNetworkError } = await addPod('b', [
      { name: 'ls-26', interface: 'net0' },
      { name: 'ls-25', interface: 'net1', ip_address: '172.16.25.2' },
    ]);
    expect([ovnNetworkError, portsOf('ls-26')]).toEqual([
      expect.stringContaining('taken by the port default_a_net0'),
      ['default_a_net1', 'stor-ls-26'],
    ]);
    expect(refusal(await api.delete('/v1/network/ls-26'))).toMatch(/^409 .*default_a_net1/);
    await cluster.json('DELETE', `${PODS}/a`);
    await until(async () => (await cluster.json('GET', `${PODS}/b`)).metadata.annotations.ovnIfaceList);
    expect(portsOf('ls-25')).toEqual(['default_b_net1', 'stor-ls-25']);
  });
});

describe('an outage', () => {
  it('of the platform, in mid-install, ends in a deployed release', async () => {
    kubelet.held.add('crash-hook');
    const { status, headers } = await api.post('/v1/instance', request('crash', { 'hook.image': 'job' }), {
      prefer: 'wait=0',
    });
    await until(async () => (await cluster.contents('crash')).includes('jobs/crash-hook'));
    await api.halt('SIGKILL');
    expect([status, await cluster.releases('crash')]).toEqual([202, ['crash pending-install']]);
    kubelet.held.clear();
    await api.launch();
    await until(
      async () => (await api.get(new URL(headers.get('location')).pathname)).body.status === 'Succeeded',
    );
    expect(await cluster.releases('crash')).toEqual(['crash deployed']);
  });

  it('of the cluster is named, costs A&AI no entry, and is got over', async () => {
    const [stays, lost] = [await create('stays'), await create('lost')];
    await until(async () => (await entriesIn(api, 'stays'))['Pod/stays-5d8f7c-0']);
    await cluster.halt();
    const unreachable = expect.stringMatching(/The cluster lab cannot be reached: .*ECONNREFUSED/);
    const answer = await api.post('/v1/instance', request('never'));
    expect([answer.status, refusal(answer), (await summaryOf(stays)).reason]).toEqual([
      503,
      unreachable,
      unreachable,
    ]);
    expect([
      (await api.delete(lost)).status,
      (await api.delete(`${lost}?abandon=true`)).status,
      await entriesIn(api, 'lost'),
    ]).toEqual([503, 202, {}]);
    expect(Object.keys(await entriesIn(api, 'stays'))).toHaveLength(4);
    await cluster.launch();
    await cluster.json('DELETE', '/api/v1/namespaces/stays/services/stays');
    await until(async () => !(await entriesIn(api, 'stays'))['Service/stays']);
    expect((await api.get('/v1/instance')).body.map((each) => each['release-name'])).not.toContain('never');
  });
});
