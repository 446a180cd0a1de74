import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { TestPlatform } from '@trunkline/testing';

let api;
beforeAll(async () => {
  api = await TestPlatform.start(['sdnc', 'naming']);
});
afterAll(() => api.stop());

async function operate(kind, action, service, request = {}) {
  const input = {
    'sdnc-request-header': { 'svc-action': action, 'svc-request-id': 'r1' },
    'service-information': { 'service-instance-id': service },
    'vnf-information': { 'vnf-id': `${service}-vnf` },
    'vf-module-information': {
      'vf-module-id': `${service}-module`,
      'onap-model-information': { 'model-name': 'Fw..base..module-0' },
    },
    [`${kind}-request-input`]: request,
  };
  const { output } = (
    await api.post(`/restconf/operations/GENERIC-RESOURCE-API:${kind}-topology-operation/`, { input })
  ).body;
  return {
    code: output['response-code'],
    message: output['response-message'],
    ...output[`${kind}-response-information`],
  };
}

const heldBy = async (service) =>
  (await api.get('/web/service/v1/names')).body.elements.filter((each) =>
    each['external-key'].startsWith(service),
  );

describe('topology operations', () => {
  it('name what the request leaves unnamed, and store it at the object path', async () => {
    await operate('service', 'assign', 's1');
    await operate('vnf', 'assign', 's1', { 'vnf-name': 'Fw1' });
    const param = [{ name: 'colour', value: 'red' }];
    const assigned = await operate('vf-module', 'assign', 's1', { 'vf-module-input-parameters': { param } });
    expect(await operate('vf-module', 'assign', 's1')).toEqual(assigned);

    await api.halt();
    await api.launch();
    expect((await api.get(`/${assigned['object-path']}`)).body['vf-module-topology']).toMatchObject({
      'vf-module-topology-identifier': { 'vf-module-id': 's1-module', 'vf-module-name': 'fw1-base-vfmt-001' },
      'vf-module-parameters': { param },
    });
  });

  it('keep an active child from losing its parent, and free all names in the end', async () => {
    await operate('service', 'assign', 's2');
    await operate('vnf', 'assign', 's2');
    await operate('vnf', 'activate', 's2');
    expect(await operate('service', 'delete', 's2')).toMatchObject({
      code: '409',
      message: expect.stringContaining('is still active'),
    });
    expect(await heldBy('s2')).toHaveLength(2);

    await operate('vnf', 'deactivate', 's2');
    expect([
      (await operate('service', 'delete', 's2')).code,
      (await operate('service', 'delete', 's2')).code,
    ]).toEqual(['200', '200']);
    expect(await heldBy('s2')).toEqual([]);
    expect(
      (await api.get('/restconf/config/GENERIC-RESOURCE-API:services/service/s2')).body.errors.error[0][
        'error-tag'
      ],
    ).toBe('data-missing');
  });

  it('report a refusal in the response code', async () => {
    await operate('service', 'assign', 's3', { 'service-instance-name': 'taken' });
    expect(await operate('service', 'assign', 's4', { 'service-instance-name': 'taken' })).toMatchObject({
      code: '400',
      message: expect.stringContaining('already in use'),
    });
    expect((await operate('vnf', 'assign', 'unknown')).code).toBe('404');
    expect((await operate('vnf', 'activate', 's3')).code).toBe('404');
  });

  it('name the field that a request lacks', async () => {
    const { status, body } = await api.post(
      '/restconf/operations/GENERIC-RESOURCE-API:vnf-topology-operation',
      { input: {} },
    );
    expect([status, body.errors.error[0]['error-message']]).toEqual([
      400,
      expect.stringContaining('sdnc-request-header.svc-action is required'),
    ]);
  });
});
