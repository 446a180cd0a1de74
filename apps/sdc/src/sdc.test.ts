import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { onboard, plainPackage, serverTemplate, TestPlatform, zipFiles } from '@trunkline/testing';

const PACKAGES = '/sdc/v1/catalog/packages';
const SERVICES = '/sdc/v1/catalog/services';

let api;
beforeAll(async () => {
  api = await TestPlatform.start(['sdc', 'aai', 'so']);
});
afterAll(() => api.stop());

const upload = async (files) =>
  api.post(PACKAGES, await zipFiles(files), { 'content-type': 'application/zip' });
const textOf = ({ status, body }) => [status, Object.values(body.requestError)[0].text];

describe('onboarding', () => {
  it('distributes a package before it answers', async () => {
    const zip = await zipFiles(plainPackage('first'));
    const { status, body } = await api.post(PACKAGES, zip);
    expect([status, body]).toMatchObject([
      201,
      {
        name: 'first',
        version: '1.0',
        distributionStatus: 'DISTRIBUTED',
        resources: [{ resoucreType: 'VF' }],
      },
    ]);
    expect((await api.get(`/aai/v27/nodes/model-vers/model-ver/${body.uuid}`)).body['model-name']).toBe(
      'first',
    );
    expect((await api.get(`${SERVICES}/${body.uuid}/metadata`)).body).toEqual(body);
    expect((await api.get(body.toscaModelURL)).body).toEqual(zip);
  });

  it('takes a multipart upload', async () => {
    const form = new FormData();
    form.set('file', new Blob([await zipFiles(plainPackage('form'))]), 'form.csar');
    const answer = await fetch(api.url + PACKAGES, { method: 'POST', body: form });
    expect([answer.status, (await answer.json()).name]).toEqual([201, 'form']);
  });

  it('makes one entry of many uploads at once', async () => {
    const answers = await Promise.all(Array.from({ length: 20 }, () => upload(plainPackage('popular'))));
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(19).fill(200), 201]);
    expect((await api.get(`${SERVICES}?name=popular`)).body).toHaveLength(1);
  });

  it('numbers the versions of a service', async () => {
    await onboard(api, plainPackage('growing'));
    expect(
      (await onboard(api, { ...plainPackage('growing'), 'base.yaml': serverTemplate('x') })).version,
    ).toBe('2.0');
  });

  it('refuses other content under a UUID that it has', async () => {
    await onboard(api, plainPackage('pinned', undefined, 'UUID: u1'));
    expect(textOf(await upload(plainPackage('impostor', undefined, 'UUID: u1')))).toEqual([
      409,
      expect.stringContaining('needs a new UUID'),
    ]);
  });

  it('leaves no entry when a consumer refuses the package', async () => {
    const versions = {
      'model-ver': [{ 'model-version-id': 'u2', 'model-name': 'other', 'model-version': '1' }],
    };
    await api.put('/aai/v27/service-design-and-creation/models/model/other', {
      'model-type': 'service',
      'model-vers': versions,
    });
    expect(textOf(await upload(plainPackage('clashing', undefined, 'UUID: u2')))).toEqual([
      409,
      expect.stringContaining('aai-model-loader: Uniqueness'),
    ]);
    expect((await api.get(`${SERVICES}/u2/metadata`)).body.requestError.serviceException.messageId).toBe(
      'SVC4503',
    );
  });

  it.each([
    ['a broken zip', async () => Buffer.from('PK not really'), 'not a readable zip file'],
    ['an empty body', async () => undefined, 'The package is empty'],
    [
      'no TOSCA.meta',
      () => zipFiles({ 'Definitions/service.yml': 'a: 1', 'csar.meta': '' }),
      'no TOSCA-Metadata/TOSCA.meta',
    ],
  ])('names the cause for %s', async (_name, body, message) => {
    const before = (await api.get(SERVICES)).body;
    expect(textOf(await api.post(PACKAGES, await body()))).toEqual([400, expect.stringContaining(message)]);
    expect((await api.get(SERVICES)).body).toEqual(before);
  });
});

describe('the catalog', () => {
  it('answers 404 to a filter that matches nothing, and 400 without the instance header', async () => {
    expect((await api.get(`${SERVICES}?category=none`)).body.requestError.serviceException.messageId).toBe(
      'SVC4642',
    );
    expect(
      (await api.get(SERVICES, { 'x-ecomp-instanceid': '' })).body.requestError.policyException.messageId,
    ).toBe('POL5001');
  });
});
