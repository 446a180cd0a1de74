import { hash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import {
  item,
  onboard,
  plainPackage,
  runOrder,
  serverTemplate,
  TestPlatform,
  until,
  zipFiles,
} from '@trunkline/testing';

const CATALOG = '/sdc/v1/catalog';
const ANN = { user_id: 'ann' };
const BOB = { user_id: 'bob' };

let api;
beforeAll(async () => {
  api = await TestPlatform.start();
});
afterAll(() => api.stop());

const get = async (path) => (await api.get(path.startsWith('/sdc') ? path : CATALOG + path)).body;
const post = (path, body, user = ANN) => api.post(CATALOG + path, body, user);
const refusal = ({ status, body }) => {
  const [{ messageId, text, variables }] = Object.values(body.requestError);
  return [status, messageId, text.replace(/%(\d)/g, (_, index) => variables[index - 1])];
};
const pathOf = (asset) => asset.toscaModelURL.slice(CATALOG.length, -'/toscaModel'.length);
const step = (asset, operation, user) => post(`${pathOf(asset)}/lifecycleState/${operation}`, {}, user);
const checksum = (text) => Buffer.from(hash('md5', text)).toString('base64');
const artifact = (artifactName, text, rest = {}) => ({
  artifactName,
  artifactType: 'OTHER',
  payloadData: Buffer.from(text).toString('base64'),
  ...rest,
});
const vendor = async (name, node, metadata, files = {}, path = '/resources/packages') =>
  post(path, await zipFiles({ ...plainPackage(name, node, metadata), ...files }));
const firewall = (rate) =>
  `vnf: {type: trunkline.nodes.Vnf, capabilities: {firewall: {properties: {rate: ${rate}}}}, artifacts: {base: base.yaml}}`;
const abstract = (name, filter) =>
  plainPackage(
    name,
    `guard: {type: trunkline.nodes.NetworkFunction, properties: {size: {get_input: size}}, node_filter: ${filter}}`,
  );
const deployed = async ({ uuid }) => {
  const before = (await api.get('/sandbox/stacks')).body.map(({ name }) => name);
  expect((await runOrder(api, item({ specification: uuid }))).state).toBe('completed');
  const { name } = (await api.get('/sandbox/stacks')).body.find((stack) => !before.includes(stack.name));
  return (await api.get(`/sandbox/stacks/${name}`)).body.parameters;
};

describe('an asset', () => {
  it('goes from 0.1 to 2.0, one designer at a time, and an undo restores what was checked in', async () => {
    const { body: first } = await post('/resources', {
      name: 'monitor',
      resourceType: 'VFCMT',
      category: 'Template',
    });
    const state = async (answer) => {
      const { uuid, invariantUUID, version, lifecycleState, artifacts } = (await answer).body;
      expect(invariantUUID).toBe(first.invariantUUID);
      return [
        uuid === first.uuid,
        version,
        lifecycleState.replace('NOT_CERTIFIED_', ''),
        ...artifacts.map((each) => each.artifactName),
      ];
    };
    await post(`${pathOf(first)}/artifacts`, artifact('kept.txt', 'kept'));
    expect(refusal(await step(first, 'checkin', BOB))).toEqual([
      403,
      'SVC4080',
      'Error: monitor 0.1 is checked out by ann.',
    ]);
    expect(await state(step(first, 'checkin'))).toEqual([true, '0.1', 'CHECKIN', 'kept.txt']);
    expect(refusal(await post(`${pathOf(first)}/artifacts`, artifact('late.txt', 'x'))).slice(0, 2)).toEqual([
      403,
      'SVC4301',
    ]);
    expect(await state(step(first, 'CHECKOUT', BOB))).toEqual([true, '0.2', 'CHECKOUT', 'kept.txt']);
    await post(`${pathOf(first)}/artifacts`, artifact('dropped.txt', 'x'), BOB);
    expect(await state(step(first, 'undoCheckout', BOB))).toEqual([true, '0.1', 'CHECKIN', 'kept.txt']);
    expect(await state(step(first, 'certify'))).toEqual([true, '1.0', 'CERTIFIED', 'kept.txt']);
    expect(refusal(await step(first, 'certify')).slice(0, 2)).toEqual([409, 'SVC4675']);

    const discarded = await step(first, 'checkout');
    expect(await state(discarded)).toEqual([false, '1.1', 'CHECKOUT', 'kept.txt']);
    expect(refusal(await step(first, 'checkout', BOB)).slice(0, 2)).toEqual([403, 'SVC4085']);
    expect(await state(step(discarded.body, 'undoCheckout'))).toEqual([true, '1.0', 'CERTIFIED', 'kept.txt']);
    const { body: second } = await step((await step(first, 'checkout')).body, 'certify');
    expect([second.version, String(await get(second.artifacts[0].artifactURL))]).toEqual(['2.0', 'kept']);
  });

  it('that was created empty is given a package, certified, distributed and ordered', async () => {
    const { body: draft } = await post('/services', { name: 'from scratch', description: 'mine' });
    const activate = () => post(`${pathOf(draft)}/distribution/AUTO/activate`, { workloadContext: 'Lab' });
    await post(
      `${pathOf(draft)}/artifacts`,
      artifact('guide.md', 'read me', { artifactGroupType: 'INFORMATIONAL' }),
    );
    expect(await post(`${pathOf(draft)}/toscaModel`, await zipFiles(plainPackage('whatever')))).toMatchObject(
      {
        status: 200,
        body: {
          uuid: draft.uuid,
          name: 'from scratch',
          description: 'mine',
          artifacts: [{ artifactName: 'guide.md' }],
        },
      },
    );
    expect(refusal(await activate()).slice(0, 2)).toEqual([409, 'SVC4675']);
    await step(draft, 'certify');
    const {
      status,
      body: { distributionId },
    } = await activate();
    await until(async () => (await get(`${pathOf(draft)}/metadata`)).distributionStatus === 'DISTRIBUTED');
    const { distributionStatusList } = await get(`/services/distribution/${distributionId}`);
    expect([
      status,
      distributionStatusList
        .filter((each) => each.omfComponentID === 'SO-sdc-controller')
        .map((each) => each.status),
    ]).toEqual([202, ['DOWNLOAD_OK', 'DEPLOY_OK', 'COMPONENT_DONE_OK']]);
    expect(await get(`${pathOf(draft)}/distribution`)).toMatchObject({
      distributionStatusOfServiceList: [{ distributionID: distributionId, userId: 'ann' }],
    });
    expect((await runOrder(api, item({ specification: draft.uuid }))).state).toBe('completed');
  });

  it.each([
    ['a second of one name', () => post('/services', { name: 'log-store' }), 409, 'SVC4050'],
    ['no user', () => post('/services', { name: 'x' }, {}), 400, 'POL5004'],
    ['a resource without a type', () => post('/resources', { name: 'x' }), 400, 'SVC4000'],
    ['an unknown resource', () => api.get(`${CATALOG}/resources/none/metadata`), 404, 'SVC4063'],
    ['an unknown operation', () => post('/services/none/lifecycleState/approve'), 400, 'SVC4000'],
    ["a resource's filter on services", () => api.get(`${CATALOG}/services?resourceType=VF`), 400, 'SVC4641'],
    ['an unknown comparison', () => api.get(`${CATALOG}/services?version=near:1`), 400, 'SVC4641'],
  ])('is refused for %s', async (_name, call, ...expected) => {
    expect(refusal(await call()).slice(0, 2)).toEqual(expected);
  });

  it('is found by version and metadata', async () => {
    for (const version of ['1.9', '1.10', '2.0'])
      await onboard(api, plainPackage('ladder', undefined, `version: '${version}', line: ${version[0]}x`));
    const found = async (query) =>
      (await get(`/services?name=ladder&${query}`)).map(({ version }) => version).join();
    const queries = [
      'version=1.9',
      'version=greaterThan:1.9',
      'version=equals=2',
      'version=highestMatchingVersionOnly:true&metadata=line:1x',
      'offset=1&limit=1',
    ];
    expect(await Promise.all(queries.map(found))).toEqual(['1.9', '1.10,2.0', '2.0', '1.10', '1.10']);
    expect(await get('/services?name=ladder&version=2.0&include=line')).toMatchObject([
      { additionalRequestedMetadata: { line: '2x' } },
    ]);
  });
});

describe('an artifact', () => {
  let draft, owner;
  beforeAll(async () => {
    const files = {
      ...plainPackage('tuned', 'my vnf 0: {type: trunkline.nodes.Vnf, artifacts: {base: base.yaml}}'),
      'base.yaml': serverTemplate('image'),
      'base.env': 'parameters: {image: old}',
    };
    draft = (await step(await onboard(api, files), 'checkout')).body;
    owner = `${pathOf(draft)}/resourceInstances/myvnf0/artifacts`;
  });
  const named = (name) => draft.resources[0].artifacts.find(({ artifactName }) => artifactName === name);

  it('is added, downloaded and deleted', async () => {
    const body = JSON.stringify(artifact('søk plan.txt', 'content', { artifactLabel: 'plan' }));
    const { body: added } = await post(owner, body, { ...ANN, 'content-md5': checksum(body) });
    expect(added).toMatchObject({
      artifactChecksum: checksum('content'),
      artifactLabel: 'plan',
      artifactVersion: '1',
    });
    const byName = `/services/Tuned/1.1/resourceInstances/myvnf0/artifacts/${encodeURIComponent('søk plan.txt')}`;
    expect([String(await get(added.artifactURL)), String(await get(byName))]).toEqual(['content', 'content']);
    expect(refusal(await post(owner, body))[1]).toBe('SVC4125');
    expect((await api.delete(added.artifactURL, undefined, ANN)).body).toEqual(added);
    expect(refusal(await api.get(added.artifactURL))[1]).toBe('SVC4505');
  });

  it.each([
    ['a wrong checksum', () => post(owner, artifact('a', 'x'), { ...ANN, 'content-md5': 'no' }), 'checksum'],
    ['a path for a name', () => post(owner, artifact('../a', 'x')), 'without a folder'],
    ['text for base64', () => post(owner, { ...artifact('a', ''), payloadData: 'a: {b}' }), 'must be base64'],
    [
      'breaking a template',
      () => post(`${owner}/${named('base.yaml').artifactUUID}`, artifact('base.yaml', '[')),
      'base.yaml is not valid YAML',
    ],
    [
      'deleting a template',
      () => api.delete(named('base.yaml').artifactURL, undefined, ANN),
      'is not in the package',
    ],
  ])('is refused for %s, and nothing changes', async (_name, call, text) => {
    expect(refusal(await call())).toEqual([400, expect.any(String), expect.stringContaining(text)]);
    expect(await get(`${pathOf(draft)}/metadata`)).toEqual(draft);
  });

  it('that is replaced reaches the cloud with the next version', async () => {
    const { body } = await post(
      `${owner}/${named('base.env').artifactUUID}`,
      artifact('base.env', 'parameters: {image: new}'),
    );
    expect(body).toMatchObject({ artifactType: 'HEAT_ENV', artifactVersion: '2' });
    await step(draft, 'certify');
    await post(`${pathOf(draft)}/distribution/AUTO/activate`);
    await until(async () => (await get(`${pathOf(draft)}/metadata`)).distributionStatus === 'DISTRIBUTED');
    expect(await deployed(draft)).toEqual({ image: 'new' });
  });
});

describe('an abstract network function', () => {
  const WANTED =
    '{capabilities: [{firewall: {properties: [{rate: {greater_or_equal: 1 Gbps}}]}}], properties: [{software_version: {less_than: "2"}}]}';
  const image = (name) => ({
    'base.yaml': serverTemplate('image', 'size'),
    'base.env': `parameters: {image: ${name}}`,
  });
  let fast, service;
  beforeAll(async () => {
    fast = (
      await vendor('fast', firewall('10 Gbps'), 'provider: Acme, software_version: "1.9"', image('fast-1.9'))
    ).body;
    await vendor('slow', firewall('900 Mbps'), 'software_version: "1.0"');
    service = await onboard(api, abstract('guarded', WANTED));
  });

  it('becomes the resource that passes its filter', async () => {
    expect(service).toMatchObject({
      warnings: [],
      resources: [{ resourceInstanceName: 'guard', resourceUUID: fast.uuid, resoucreType: 'VF' }],
    });
    expect(await deployed(service)).toEqual({ image: 'fast-1.9', size: 'small' });
    expect(await get(`${pathOf(fast)}/networkFunctionDesc`)).toMatchObject({
      descriptorId: fast.uuid,
      provider: 'Acme',
      productName: 'fast',
      softwareVersion: '1.9',
      capabilities: { firewall: { rate: '10 Gbps' } },
    });
    const again = [await zipFiles(abstract('guarded', WANTED)), await get(service.toscaModelURL)];
    for (const zip of again) expect((await post('/packages', zip)).status).toBe(200);
  });

  it.each([
    ['{capabilities: [teleport]}', 409, 'slow 1.0 lacks the capability teleport'],
    ['{properties: [{provider: {about: Acme}}]}', 400, 'unknown operator about'],
    ['{properties: [{provider: {pattern: "("}}]}', 400, 'bad pattern'],
    ['{propertys: []}', 400, 'not propertys'],
  ])('is refused for %s', async (filter, status, text) => {
    expect(refusal(await post('/packages', await zipFiles(abstract('unfilled', filter))))).toEqual([
      status,
      'SVC4000',
      expect.stringContaining(text),
    ]);
    expect((await api.get(`${CATALOG}/services?name=unfilled`)).status).toBe(404);
  });

  it("moves to a vendor's next package as a new version, and the diff names what to upgrade", async () => {
    const update = (version) =>
      vendor(
        'renamed by the vendor',
        firewall('10 Gbps'),
        `software_version: "${version}"`,
        image(`fast-${version}`),
        `${pathOf(fast)}/toscaModel`,
      );
    const { status, body: next } = await update('1.10');
    expect([status, next]).toMatchObject([
      201,
      { name: 'fast', invariantUUID: fast.invariantUUID, version: '2.0' },
    ]);
    const move = ({ uuid }) => post(`${pathOf(service)}/upgrade`, { resourceUUID: uuid });
    const moved = await move(next);
    expect(moved).toMatchObject({
      status: 201,
      body: { invariantUUID: service.invariantUUID, version: '2.0' },
    });
    expect([await move(next), await update('1.10')]).toMatchObject([
      { status: 200, body: moved.body },
      { status: 200, body: next },
    ]);
    expect([await deployed(moved.body), await deployed(service)]).toMatchObject([
      { image: 'fast-1.10' },
      { image: 'fast-1.9' },
    ]);
    expect((await get(`${pathOf(service)}/diff/${moved.body.uuid}`)).resources).toMatchObject([
      {
        resourceInstanceName: 'guard',
        from: { softwareVersion: '1.9' },
        to: { resourceUUID: next.uuid, softwareVersion: '1.10' },
        changes: ['version', 'module base'],
      },
    ]);
    expect(refusal(await move((await update('2.0')).body))[2]).toContain(
      'fails software_version less_than 2',
    );
  });
});

describe('a diff', () => {
  const VNF = 'type: trunkline.nodes.Vnf, artifacts: {base: base.yaml}';
  const diff = async (nodes) => {
    const [from, to] = [
      await onboard(api, plainPackage('pair', `a: {${VNF}}, b: {${VNF}}`)),
      await onboard(api, plainPackage('pair', nodes)),
    ];
    return api.get(`${CATALOG}${pathOf(from)}/diff/${to.uuid}`);
  };

  it('leaves out the nodes of a hand-written service that are as they were', async () => {
    expect((await diff(`a: {${VNF}}, b: {${VNF}, properties: {x: 1}}`)).body).toMatchObject({
      resources: [{ resourceInstanceName: 'b', changes: ['property x'] }],
      unchanged: ['a'],
    });
  });

  it.each([
    [`a: {${VNF}}, c: {${VNF}}`, 'the instance b is gone or renamed; the instance c is new'],
    [
      `a: {${VNF}}, b: {${VNF}, requirements: [{dependency: a}]}`,
      'b depended on nothing and now depends on a',
    ],
    [`a: {${VNF}}, b: {type: trunkline.nodes.Network}`, 'is now another resource, the VL b'],
  ])('refuses %s', async (nodes, reason) => {
    expect(refusal(await diff(nodes))).toEqual([409, 'SVC4000', expect.stringContaining(reason)]);
  });
});

describe("a vendor's package", () => {
  const PNFD = `tosca_definitions_version: tosca_simple_yaml_1_2
node_types:
  acme.Radio: {derived_from: tosca.nodes.nfv.PNF, properties: {provider: {default: Acme}}}
topology_template:
  node_templates:
    radio:
      type: acme.Radio
      properties: {descriptor_id: radio-7, descriptor_invariant_id: radio, name: Radio Unit, software_versions: ['7.1']}
`;

  it('may be a signed ETSI PNFD, whose devices are read from the inventory', async () => {
    const signed = await zipFiles({
      'radio.csar': await zipFiles({ 'pnfd.yaml': PNFD }),
      'radio.cms': 'signature',
    });
    expect((await post('/resources/packages', signed)).body).toMatchObject({
      uuid: 'radio-7',
      name: 'Radio Unit',
      resourceType: 'PNF',
    });
    expect(await get('/resources/radio-7/networkFunctionDesc')).toMatchObject({
      descriptorInvariantId: 'radio',
      provider: 'Acme',
      softwareVersion: '7.1',
    });

    await onboard(api, abstract('radio service', '{properties: {name: Radio Unit}}'));
    const site = '/aai/v27/cloud-infrastructure/complexes/complex/mast';
    await api.put(site, {
      'physical-location-type': 'mast',
      street1: '-',
      city: '-',
      'postal-code': '-',
      country: '-',
      region: '-',
    });
    await api.put('/aai/v27/network/pnfs/pnf/ru1', {
      'model-invariant-id': 'radio',
      'model-version-id': 'radio-7',
      'relationship-list': { relationship: [{ 'related-link': site }] },
    });
    expect(await get('/resources/radio-7/pnfDevices')).toMatchObject([
      {
        pnfName: 'ru1',
        nfDescriptorId: 'radio-7',
        nfDescriptorInvariantId: 'radio',
        geographicLocationInfo: { physicalLocationId: 'mast' },
      },
    ]);
  });

  it('may be Heat templates with a manifest', async () => {
    const data = [
      { file: 'more.yaml', type: 'HEAT' },
      { file: 'core.yaml', type: 'HEAT', isBase: 'true' },
    ];
    const files = {
      'MANIFEST.json': JSON.stringify({ name: 'vsp', data }),
      'core.yaml': serverTemplate('oam_net_id', 'int_x_net_id'),
      'more.yaml': serverTemplate(),
    };
    const { body } = await post('/resources/packages', await zipFiles(files));
    expect(await get(`${pathOf(body)}/networkFunctionDesc`)).toMatchObject({
      nfExtCpd: [{ cpdId: 'oam' }],
      deploymentFlavour: [
        {
          profiles: [
            { id: 'core', initialInstances: 1 },
            { id: 'more', initialInstances: 0 },
          ],
        },
      ],
    });
  });

  it('may be Heat templates alone, or TOSCA whose node types are named in a warning', async () => {
    const nesting = 'heat_template_version: 2016-10-14\nresources: {inner: {type: nested.yaml}}';
    const heat = {
      'base_fw.yaml': nesting,
      'nested.yaml': serverTemplate(),
      'base_fw_volume.yaml': serverTemplate(),
    };
    const { body } = await post('/resources/packages', await zipFiles(heat));
    expect((await get(`${pathOf(body)}/networkFunctionDesc`)).elementGroup).toMatchObject([
      { description: 'base_fw' },
    ]);
    expect((await vendor('foreign', 'vdu: {type: acme.Vdu}')).body.warnings).toEqual([
      'The nodes of foreign are not orchestrated: acme.Vdu',
    ]);
  });

  it('is refused if it holds a service', async () => {
    expect(
      refusal(await vendor('two', 'a: {type: trunkline.nodes.Pnf}, b: {type: trunkline.nodes.Pnf}'))[2],
    ).toContain('two is a service');
  });
});
