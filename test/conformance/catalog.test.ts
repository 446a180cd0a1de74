import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { readZip, zipOf } from '@trunkline/archive';
import { runStandard, standardItem, TestPlatform, zipFiles } from '@trunkline/testing';
import { hash } from 'node:crypto';
import { reference, referenceJson, referencePath } from './reference';

const CATALOG = '/sdc/v1/catalog';
const USER = { user_id: 'cs0008' };
const FILES = [
  'AdiodVmxVpeBvService-csar',
  'AlService-csar',
  'BasicCnf-csar',
  'BasicNetwork-csar',
  'pnfservice',
  'Service1104-csar',
];

let api;
const services = {};
beforeAll(async () => {
  api = await TestPlatform.start();
  for (const file of FILES)
    services[file.replace(/(Vmx.*|Service)?-csar/, '')] = (
      await api.post(`${CATALOG}/packages`, reference(`sdc/csar/service-${file}.csar`))
    ).body;
});
afterAll(() => api.stop());

const get = async (path) => (await api.get(path.startsWith('/sdc') ? path : CATALOG + path)).body;
const resourceOf = (service) => `/resources/${service.resources[0].resourceUUID}`;
const edited = async (zip, edit) =>
  zipFiles(
    Object.fromEntries(
      [...(await readZip(zip))].map(([path, content]) => [
        path,
        /\.(ya?ml|env)$/.test(path) ? edit(content.toString(), path) : content,
      ]),
    ),
  );

describe("SDC's own packages", () => {
  it('are described with every field of a recorded answer', async () => {
    const recorded = referenceJson('sdc/catalog/sdc_get_1e3feeb0-8e36-46c6-862c-236d9c626439.json').response
      .jsonBody;
    const parts = (service) => [
      service,
      service.resources[0],
      service.resources[0].artifacts[0],
      service.artifacts[0],
    ];
    const ours = parts(services.Adiod);
    const missing = parts(recorded).flatMap((part, index) =>
      Object.keys(part).filter((key) => !(key in ours[index])),
    );
    expect(missing).toEqual([]);
  });

  it('have each of their artifacts listed, and served with its checksum', async () => {
    const inZip = [...(await readZip(reference(`sdc/csar/service-${FILES[0]}.csar`))).keys()].filter((path) =>
      path.startsWith('Artifacts/'),
    );
    const listed = (service) => [service, ...service.resources].flatMap(({ artifacts }) => artifacts);
    expect(
      listed(services.Adiod)
        .map(({ artifactName }) => artifactName)
        .sort(),
    ).toEqual(inZip.map((path) => path.split('/').at(-1)).sort());
    const resource = await get(`${resourceOf(services.Adiod)}/metadata`);
    for (const { artifactURL, artifactChecksum } of [...Object.values(services), resource].flatMap(listed))
      expect(Buffer.from(hash('md5', await get(artifactURL))).toString('base64')).toBe(artifactChecksum);
  });

  it("serve the artifacts of ONAP's notification by name", async () => {
    const {
      serviceName,
      resources: [{ resourceInstanceName, artifacts }],
    } = referenceJson('sdc/distribution/service-BasicCnf-notification.json');
    const folder = `${CATALOG}/services/${serviceName}/1.0/resourceInstances/${encodeURIComponent(resourceInstanceName)}/artifacts`;
    for (const { artifactName } of artifacts)
      expect([artifactName, (await api.get(`${folder}/${artifactName}`)).status]).toEqual([
        artifactName,
        200,
      ]);
  });

  it('put their resources in the catalog, once each', async () => {
    const names = async (type) => (await get(`/resources?resourceType=${type}`)).map(({ name }) => name);
    expect([(await names('VF')).filter((name) => name === 'al_vf'), await names('CP')]).toEqual([
      ['al_vf'],
      ['ExtCP'],
    ]);
    expect(await get(`${resourceOf(services.BasicCnf)}/metadata`)).toMatchObject({
      subCategory: 'Abstract',
      toscaResourceName: 'org.openecomp.resource.vf.BasicCnf',
    });
  });

  it('onboard alike with their entries reversed, inside another zip', async () => {
    const files = [...(await readZip(reference(`sdc/csar/service-${FILES[0]}.csar`)))].reverse();
    const nested = await zipFiles({
      'a download/my service (1).csar': await zipFiles(Object.fromEntries(files)),
    });
    expect(await api.post(`${CATALOG}/packages`, nested)).toMatchObject({
      status: 200,
      body: services.Adiod,
    });
  });
});

describe('a VNF, a PNF and an ASD', () => {
  it('share one descriptor', async () => {
    const { body: asd } = await api.post(
      `${CATALOG}/resources/packages`,
      await zipOf(referencePath('cnf/asd/sampleapp-vendor')),
    );
    const paths = [resourceOf(services.BasicCnf), resourceOf(services.pnfservice), `/resources/${asd.uuid}`];
    const descriptors = await Promise.all(paths.map((path) => get(`${path}/networkFunctionDesc`)));
    const text = expect.stringMatching(/./);
    for (const descriptor of descriptors)
      expect(descriptor).toMatchObject({
        descriptorId: text,
        descriptorInvariantId: text,
        descriptorVersion: text,
        provider: text,
        productName: text,
        softwareVersion: text,
        deploymentFlavour: [{ flavourId: text }],
      });
    expect(descriptors).toMatchObject([
      { provider: 'basicnf_vendor' },
      { resourceType: 'PNF', platformControllerType: ['SO-REF-DATA'] },
      { nfExtCpd: expect.arrayContaining([expect.objectContaining({ cpdId: text })]) },
    ]);
  });
});

describe('a schema update', () => {
  it('takes a real VF from a changed package of its own, through a new service version, to the cloud', async () => {
    const service = services.Adiod;
    const own = await get(`${resourceOf(service)}/toscaModel`);
    const changed = await edited(own, (text, path) =>
      path.endsWith('base_vPE_BV.yaml')
        ? text.replace(/^parameters: *$/m, '$&\n  edition: {type: string, default: second}')
        : text,
    );
    const { body: next } = await api.post(`${CATALOG}${resourceOf(service)}/toscaModel`, changed, USER);
    expect(next).toMatchObject({
      name: service.resources[0].resourceName,
      invariantUUID: service.resources[0].resourceInvariantUUID,
      version: '10.0',
    });

    const { body: moved } = await api.post(
      `${CATALOG}/services/${service.uuid}/upgrade`,
      { resourceUUID: next.uuid },
      USER,
    );
    expect(moved).toMatchObject({
      invariantUUID: service.invariantUUID,
      version: '2.0',
      distributionStatus: 'DISTRIBUTED',
      warnings: [],
    });
    const [{ changes }] = (await get(`/services/${service.uuid}/diff/${moved.uuid}`)).resources;
    expect(changes.filter((change) => change.startsWith('module'))).toEqual(['module ADIOD_base_vPE_BV']);
    const order = await runStandard(api, standardItem({ specification: moved.uuid }));
    const [{ name }] = (await api.get('/sandbox/stacks')).body;
    expect([order.state, (await api.get(`/sandbox/stacks/${name}`)).body.parameters.edition]).toEqual([
      'completed',
      'second',
    ]);
  });

  it('of a PNF service shows the new software, and a renamed instance is refused', async () => {
    const original = reference('sdc/csar/service-pnfservice.csar');
    const {
      uuid,
      resources: [{ resourceUUID, resourceCustomizationUUID }],
    } = services.pnfservice;
    const derive = async (suffix, edit) =>
      (
        await api.post(
          `${CATALOG}/packages`,
          await edited(original, (text) =>
            edit(
              [uuid, resourceUUID, resourceCustomizationUUID].reduce(
                (result, id) => result.replaceAll(id, id + suffix),
                text,
              ),
            ),
          ),
        )
      ).body;
    const next = await derive('-2', (text) =>
      text.replace('nf_role: nf', "$&\n        software_versions: ['2.0']"),
    );
    expect((await get(`/services/${uuid}/diff/${next.uuid}`)).resources).toMatchObject([
      { resourceInstanceName: 'PNF CDS Test 0', resourceType: 'PNF', to: { softwareVersion: '2.0' } },
    ]);
    const renamed = await derive('-3', (text) => text.replace('PNF CDS Test 0', 'other'));
    expect(
      (await get(`/services/${uuid}/diff/${renamed.uuid}`)).requestError.serviceException.text,
    ).toContain('PNF CDS Test 0 is gone or renamed');
  });
});
