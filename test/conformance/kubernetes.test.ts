import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { zipOf } from '@trunkline/archive';
import { accepted, AS_INSTANCES, onboard, TestPlatform, until } from '@trunkline/testing';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { reference, referenceJson, referencePath } from './reference';

let api;
beforeAll(async () => {
  api = await TestPlatform.start();
});
afterAll(() => api.stop());

describe("ONAP's sample ASDs", () => {
  const { AsInstance } = load(reference('cnf/contracts/ASLifecycleManagement-API-v10.yaml').toString(), {
    json: true,
  }).components.schemas;
  // Upstream leaves this field out too, although its contract requires it.
  const schema = {
    ...AsInstance,
    required: AsInstance.required.filter((name) => name !== 'deploymentItems'),
  };
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(schema);

  it.each(['sampleapp-sdc', 'sampleapp-vendor'])(
    '%s makes an instance as the contract describes it',
    async (name) => {
      const { resources } = await onboard(api, await zipOf(referencePath(`cnf/asd/${name}`)));
      const created = accepted(await api.post(AS_INSTANCES, { asdId: resources[0].resourceUUID }));
      expect([validate(created), validate.errors]).toEqual([true, null]);
      const path = `${AS_INSTANCES}/${created.asInstanceid}`;
      expect((await api.get(path)).body).toMatchObject({
        asApplicationName: 'SampleApp',
        asApplicationVersion: '2.3',
        asProvider: 'MyCompany',
        deploymentItems: [
          { deploymentItemsId: '1', name: 'sampleapp-db' },
          { deploymentItemsId: '2', name: 'sampleapp-services' },
        ],
        asdExtCpd: [{ virtualLinkRequirement: ['endUser'] }, { virtualLinkRequirement: ['backhaul'] }],
        enhancedClusterCapabilities: [
          { minKernelVersion: '1.2.3', requiredKernelModules: ['ip6_tables', 'cryptd'] },
        ],
      });
      expect((await api.post(`${path}/instantiate`)).body.detail).toBe(
        'The deployment item sampleapp-db has no Helm chart in the package',
      );
    },
  );
});

describe('k8splugin', () => {
  it("gives back upstream's sample definition and profile", async () => {
    const [definition, profile] = ['definition', 'profile'].map((name) =>
      referenceJson(`cnf/requests/create_rb${name}.json`),
    );
    expect((await api.post('/v1/rb/definition', definition)).body).toEqual(definition);
    expect((await api.post('/v1/rb/definition/test-rbdef/v1/profile', profile)).body).toMatchObject(profile);
  });

  it('has a definition for the module of BasicCnf once that is distributed', async () => {
    await onboard(api, reference('sdc/csar/service-BasicCnf-csar.csar'));
    const [module] = referenceJson('sdc/distribution/basic_cnf0_modules.json');
    const path = `/v1/rb/definition/${module.vfModuleModelInvariantUUID}/${module.vfModuleModelCustomizationUUID}`;
    await until(async () => (await api.get(path)).status === 200);
    expect((await api.get(path)).body['chart-name']).toBe('nginx');
  });
});
