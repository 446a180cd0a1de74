import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import {
  accepted,
  defineBundle,
  packFiles,
  TestPlatform,
  unusedKubeconfig,
  webChart,
  zipFiles,
} from '@trunkline/testing';

// Without Helm, a cluster or OVN. What needs them is in test/real.
let api, web;
beforeAll(async () => {
  api = await TestPlatform.start(['k8splugin'], { TRUNKLINE_HELM: 'no-such-helm' });
  web = await defineBundle(api, 'web', webChart('front'));
});
afterAll(() => api.stop());

const refusal = ({ status, body }) => `${status} ${body}`;

describe('a definition', () => {
  it('takes its chart name from the upload, has a default profile, and goes with its parts', async () => {
    const path = await defineBundle(api, 'zipped', await zipFiles(webChart('inner')));
    accepted(await api.post(`${path}/profile/default/config-template`, { name: 't' }));
    expect([
      (await api.get('/v1/rb/definition/zipped')).body,
      (await api.get(`${path}/profile`)).body,
      (await api.get(`${path}/config-template`)).body,
    ]).toMatchObject([
      [{ 'rb-version': 'v1', 'chart-name': 'inner' }],
      [{ 'profile-name': 'default', namespace: 'default' }],
      [{ 'template-name': 't', 'has-content': false }],
    ]);
    expect([(await api.delete(path)).status, (await api.get(`${path}/config-template/t`)).status]).toEqual([
      204, 404,
    ]);
  });

  const manifest = (type) => ({ 'manifest.yaml': `type: {${type}}`, 'a.yaml': 'a: 1', 'list.yaml': '- 1' });
  it.each([
    ['', { ...webChart(), '../../x': '' }, 'points outside the package'],
    ['', { 'values.yaml': '' }, 'it has no Chart.yaml'],
    ['/profile/default', { 'a.yaml': '' }, 'has no manifest.yaml'],
    ['/profile/default', manifest('values: b.yaml'), 'b.yaml, which is not in the upload'],
    ['/profile/default', manifest('value: a.yaml'), 'uses none of the other files'],
    ['/profile/default', manifest('values: list.yaml'), 'must be a mapping'],
    ['/profile/default', manifest('values: ../a.yaml'), 'points outside'],
    [
      '/profile/default',
      manifest('configresource: [{filepath: a.yaml, chartpath: web/../../a}]'),
      'points outside',
    ],
  ])('refuses bad content for "%s" (%#)', async (part, files, cause) => {
    expect(refusal(await api.post(`${web}${part}/content`, await packFiles(files)))).toMatch(
      new RegExp(`^400 .*${cause}`),
    );
  });
});

it("answers a caller's mistake with a 4xx in plain text that names it", async () => {
  const form = new FormData();
  form.set('metadata', '{"cloud-region": "lab", "cloud-owner": "o"}');
  form.set('file', new Blob([await unusedKubeconfig()]));
  expect((await fetch(`${api.url}/v1/connectivity-info`, { method: 'POST', body: form })).status).toBe(201);
  const instance = { 'rb-name': 'web', 'rb-version': 'v1', 'cloud-region': 'lab' };
  const cases = [
    ['/v1/rb/definition', instance, /^409 .*already exists/],
    ['/v1/rb/definition', { 'rb-name': 'x' }, /^400 rb-version is required/],
    ['/v1/rb/definition/gone/v1/profile', { 'profile-name': 'p' }, /^404 .*definition gone/],
    [`${web}/profile`, { 'profile-name': 'p', 'release-name': '--help' }, /^400 The release name/],
    [`${web}/profile/default/config`, { 'config-name': 'c' }, /^404 .*has no instance/],
    ['/v1/instance', { ...instance, 'cloud-region': 'far' }, /^400 No cluster is registered as far/],
    ['/v1/instance', { ...instance, 'profile-name': 'p' }, /^404 .*profile p/],
    ['/v1/instance', { ...instance, 'override-values': { 'a..b': 1 } }, /^400 .*empty part/],
    ['/v1/instance', instance, /^409 .*Install Helm/],
    ['/v1/network', { name: 'n', subnet: '10.0.0.0' }, /^400 subnet/],
    ['/v1/network', { name: '--db=x', subnet: '10.0.0.0/24' }, /^400 name/],
    ['/v1/network', { name: 'n', subnet: '10.0.0.0/24', gateway: '10.0.1.1' }, /^400 gateway/],
    ['/v1/network', { name: 'n', subnet: '10.0.0.0/24', 'cni-type': 'x' }, /^400 cni-type/],
    ['/v1/network', { name: 'n', subnet: '10.0.0.0/24' }, /^409 .*TRUNKLINE_OVN_DB/],
  ];
  for (const [path, body, expected] of cases) expect(refusal(await api.post(path, body))).toMatch(expected);
  expect([(await api.get('/v1/instance')).body, (await api.get('/v1/network')).body]).toEqual([[], []]);
});
