import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { TestPlatform } from '@trunkline/testing';
import { reference, referenceJson } from './reference';

let api;
beforeAll(async () => {
  api = await TestPlatform.start(['naming', 'aai', 'sdnc']);
});
afterAll(() => api.stop());

describe("ONAP's naming policies", () => {
  it.each([
    ['vnf_policy_seq.json', [{ 'naming-type': 'VNF', complex: 'abcdeasdf' }], ['abcde001ve1']],
    [
      'vnf_and_vm_policy.json',
      [{ 'naming-type': 'VM' }, { 'naming-type': 'VNF', complex: 'bbcdeasdf' }],
      ['bbcde001ve1mts001', 'bbcde001ve1'],
    ],
    ['vnf_and_vm_policy.json', [{ 'naming-type': 'VM', complex: 'cbcdeasdf' }], ['cbcde001ve1mts001']],
    [
      'policy-vnf.json',
      [{ 'naming-type': 'VNF', COMPLEX: 'TRLAKDG', 'NF-NAMING-CODE': 'ESP' }],
      ['TRLAK001ESP'],
    ],
    [
      'policy-decision-api.json',
      [{ 'naming-type': 'VNFC', VNF_NAME: 'vFW1', NFC_NAMING_CODE: 'fw' }],
      ['vFW1_fw_001'],
    ],
    [
      'sample_policy.json',
      [
        {
          'naming-type': 'VOLUME',
          COMPLEX: 'osloX',
          NF_NAMING_CODE: 'me',
          VF_MODUEL_LABLE: 'l',
          VF_MODULE_TYPE: 't',
        },
      ],
      ['oslo001me_l_t_01_volumegroup_volume_01'],
    ],
  ])('%s names %j', async (file, wishes, names) => {
    await api.post('/web/service/v1/addPolicy', {
      policyName: file,
      policyValue: reference(`naming/policies/${file}`).toString(),
    });
    const elements = wishes.map((wish) => ({
      ...wish,
      'external-key': crypto.randomUUID(),
      'policy-instance-name': file,
      'resource-name': 'name',
    }));
    const { body } = await api.post('/web/service/v1/genNetworkElementName', { UseDb: 'true', elements });
    expect(body.elements?.map((element) => element['resource-value']) ?? body).toEqual(names);
  });
});

describe("the requests that ONAP's SO sends to SDNC", () => {
  const operate = async (kind, input) =>
    (await api.post(`/restconf/operations/GENERIC-RESOURCE-API:${kind}-topology-operation/`, { input })).body
      .output;

  it('assign and unassign a module', async () => {
    const assign = referenceJson('so/sdnc/genericResourceApiVfModuleOperationInformationAssign.json');
    await operate('service', assign);
    await operate('vnf', assign);
    const path = `/${(await operate('vf-module', assign))['vf-module-response-information']['object-path']}`;
    expect(
      (await api.get(path)).body['vf-module-topology']['vf-module-topology-identifier']['vf-module-name'],
    ).toBe('testVfModuleName');

    const output = await operate(
      'vf-module',
      referenceJson('so/sdnc/genericResourceApiVfModuleOperationInformationUnassign.json'),
    );
    expect([output['response-code'], output['ack-final-indicator'], (await api.get(path)).status]).toEqual([
      '200',
      'Y',
      404,
    ]);
  });
});
