import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { serve, TestPlatform } from '@trunkline/testing';

const NAMES = '/web/service/v1/genNetworkElementName';
const DEFAULT = 'SDNC_Policy.ONAP_NF_NAMING_TIMESTAMP';

const model = (type, recipe, ...properties) => ({
  'naming-type': type,
  'naming-recipe': recipe,
  'naming-properties': properties,
});
const sequence = (fields) => ({ 'property-name': 'SEQUENCE', 'increment-sequence': fields });
const POLICY = {
  'naming-models': [
    model('VNF', 'SITE|SEQUENCE|CODE', { 'property-name': 'CODE', 'property-value': 'fw' }),
    model('VM', 'VNF_NAME|SEQUENCE'),
    model('SMALL', 'SITE|SEQUENCE', sequence({ length: 1, max: 3 })),
    model('STRIDE', 'SITE|SEQUENCE', sequence({ 'start-value': '10', increment: '5' })),
    {
      ...model('FIXED', 'SITE|SUFFIX|RACK_ID', { 'property-name': 'SITE', 'property-value': '${site}' }),
      SUFFIX: '-x-',
    },
    model('HEN', 'EGG_NAME'),
    model('EGG', 'HEN_NAME'),
    model('EMPTY', ''),
  ],
};

let api, replica, engine;
const decisions = [];
beforeAll(async () => {
  engine = await serve((_request, body, response) => {
    const id = decisions[decisions.push(JSON.parse(body)) - 1].resource['policy-id'];
    response.end(JSON.stringify({ policies: id === 'remote' ? { remote: { properties: POLICY } } : {} }));
  });
  const settings = { TRUNKLINE_SERVICE_SECRET: 'shared-between-the-replicas' };
  api = await TestPlatform.start(['naming', 'aai'], settings);
  replica = await TestPlatform.start(['naming'], {
    ...settings,
    DATABASE_URL: api.database.url,
    TRUNKLINE_AAI_URL: api.url,
    TRUNKLINE_POLICY_URL: engine.url,
  });
  await api.post('/web/service/v1/addPolicy', { policyName: 'p', policyValue: JSON.stringify(POLICY) });
});
afterAll(async () => {
  await replica.stop();
  await Promise.all([api.stop(), engine.close()]);
});

let keys = 0;
const wish = (type, fields = {}) => ({
  'external-key': `key-${++keys}`,
  'policy-instance-name': 'p',
  'resource-name': 'name',
  'naming-type': type,
  ...fields,
});
async function namesFrom(platform, elements, rest = { UseDb: 'true' }) {
  const { body } = await platform.post(NAMES, { elements, ...rest });
  return body.elements?.map((element) => element['resource-value']) ?? body.error.message;
}
const names = (...elements) => namesFrom(api, elements);
const release = async (element) =>
  (await api.delete(NAMES, { elements: [{ 'external-key': element['external-key'] }] })).body.elements;
const held = async (prefix) =>
  (await api.get('/web/service/v1/names')).body.elements
    .map((each) => each['resource-value'])
    .filter((name) => name.startsWith(prefix));

describe('generating', () => {
  it("gives ONAP's names with the default policy", async () => {
    const policy = { 'policy-instance-name': DEFAULT };
    const module = () =>
      wish('VF-MODULE', { ...policy, VNF_NAME: 'vFW1', VF_MODULE_LABEL: 'base', VF_MODULE_TYPE: 'vfmt' });
    expect(
      await names(
        wish('VNF', { ...policy, AIC_CLOUD_REGION: 'RegionOne' }),
        module(),
        module(),
        wish('VNFC', { ...policy, VNF_NAME: 'vFW1', 'nfc-naming-code': 'fw' }),
      ),
    ).toEqual([
      expect.stringMatching(/^regionone-onap-nf-\d{8}t\d{12}z$/),
      'vfw1-base-vfmt-001',
      'vfw1-base-vfmt-002',
      'vfw1-fw-001',
    ]);
  });

  it('takes values from the policy, then the request, then the model, and ignores placeholders', async () => {
    expect(
      await names(
        wish('VNF', { site: 'a', CODE: 'other', 'resource-value': '${vnf_name}' }),
        wish('FIXED', { SITE: 'a', 'rack-id': 7 }),
      ),
    ).toEqual(['a001fw', 'a-x-7']);
  });

  it('honours start, increment and a literal SEQUENCE', async () => {
    expect(
      await names(
        wish('STRIDE', { SITE: 'b' }),
        wish('STRIDE', { SITE: 'b' }),
        wish('STRIDE', { SITE: 'b', SEQUENCE: 'XY' }),
      ),
    ).toEqual(['b010', 'b015', 'bXY']);
  });

  it('builds on a name of the same request, in either order', async () => {
    expect(await names(wish('VM'), wish('VNF', { SITE: 'c' }))).toEqual(['c001fw001', 'c001fw']);
  });

  it('releases a parent name that it made itself with the last name built on it', async () => {
    const [one, two] = [wish('VM', { SITE: 'd' }), wish('VM', { SITE: 'd' })];
    expect(await names(one, two)).toEqual(['d001fw001', 'd001fw002']);
    await release(one);
    expect(await held('d0')).toEqual(['d001fw002', 'd001fw']);
    await release(two);
    expect(await held('d0')).toEqual([]);
  });

  it('stores all names of a request or none', async () => {
    await names(wish('VNF', { SITE: 'e' }), wish('VNF'));
    expect(await names(wish('VNF', { SITE: 'e' }))).toEqual(['e001fw']);
  });

  it('passes over a name that the inventory has', async () => {
    await api.put('/aai/v27/network/generic-vnfs/generic-vnf/old', { 'vnf-type': 'x', 'vnf-name': 'f001fw' });
    expect(await names(wish('VNF', { SITE: 'f' }))).toEqual(['f002fw']);
  });

  it('jumps ahead when a new counter meets chosen names', async () => {
    await names(wish('VNF', { 'resource-value': 'g001fw' }), wish('VNF', { 'resource-value': 'g011fw' }));
    expect(await names(wish('VNF', { SITE: 'g' }))).toEqual(['g051fw']);
  });

  it('uses released numbers again only when it runs out, the highest first', async () => {
    const small = () => wish('SMALL', { SITE: 'h' });
    const [first, second] = [small(), small()];
    await names(first, second);
    await Promise.all([release(first), release(second)]);
    expect(await names(small(), small(), small())).toEqual(['h3', 'h2', 'h1']);
    expect(await names(small())).toBe(
      'Name generation failed since all available sequence numbers are already used.',
    );
  });

  it.each([
    [{ 'external-key': '' }, 'External Key is required'],
    [{ 'policy-instance-name': null }, 'Could not find policy name in the request'],
    [{ 'naming-type': undefined }, 'Could not find naming type in the request for policy p'],
    [{ 'policy-instance-name': 'q' }, 'Could not find the policy data for q'],
    [{ 'naming-type': 'vnf' }, 'Could not find the policy data for p and naming-type vnf'],
    [{ 'naming-type': 'EMPTY' }, 'Could not find the recipe for p and naming-type EMPTY'],
    [{}, 'Could not find data for recipe item SITE in policy p and naming-type VNF'],
    [{ 'naming-type': 'FIXED' }, 'Could not find data for recipe items SITE and RACK_ID in policy p'],
    [{ 'naming-type': 'HEN' }, 'depend on each other: HEN -> EGG -> HEN'],
  ])('refuses %j as a mistake of the caller', async (fields, message) => {
    const { status, body } = await api.post(NAMES, { elements: [wish('VNF', fields)] });
    expect([Math.floor(status / 100), body.error]).toEqual([
      4,
      { errorId: 'NELGEN-0003', message: expect.stringContaining(message) },
    ]);
  });

  it('gives a name without a sequence to one holder at a time', async () => {
    const fixed = () => wish('FIXED', { SITE: 'i', RACK_ID: '1' });
    const first = fixed();
    await names(first);
    expect(await names(fixed())).toContain('DB Name validation failed');
    await release(first);
    expect(await names(fixed())).toEqual(['i-x-1']);
  });
});

describe('under concurrent callers and replicas', () => {
  const atOnce = async (count, make) =>
    (
      await Promise.all(
        Array.from({ length: count }, (_, index) => namesFrom(index % 2 ? api : replica, [make()])),
      )
    ).flat();

  it('gives every caller another name, without gaps', async () => {
    const expected = Array.from({ length: 100 }, (_, index) => `j${String(index + 1).padStart(3, '0')}fw`);
    expect((await atOnce(100, () => wish('VNF', { SITE: 'j' }))).sort()).toEqual(expected);
  });

  it('gives one key one name', async () => {
    const element = wish('VNF', { SITE: 'k' });
    expect(await atOnce(20, () => element)).toEqual(Array(20).fill('k001fw'));
    expect(await held('k')).toEqual(['k001fw']);
  });

  it('gives a chosen name to one caller', async () => {
    expect((await atOnce(10, () => wish('VNF', { 'resource-value': 'prize' }))).sort()).toEqual([
      ...Array(9).fill('The VNF name prize is already in use'),
      'prize',
    ]);
  });
});

describe('chosen names and release', () => {
  it('records a chosen name over the one that the key had, and still generates for its neighbours', async () => {
    const element = wish('VNF', { SITE: 'm' });
    await names(element);
    const { body } = await api.post(NAMES, {
      elements: [{ ...element, 'resource-value': 'mine' }, wish('SMALL', { SITE: 'm' })],
    });
    expect(body.elements).toMatchObject([
      { 'resource-value': 'mine', [element['external-key']]: 'Resource value updated successfully' },
      { 'resource-value': 'm1' },
    ]);
    expect(await held('m')).toEqual(['m1', 'mine']);
  });

  it('answers a repeated release alike, and an unknown key with nothing', async () => {
    const element = wish('VNF', { SITE: 'n' });
    await names(element);
    const answer = [
      { 'external-key': element['external-key'], 'resource-name': 'VNF', 'resource-value': 'n001fw' },
    ];
    expect([await release(element), await release(element), await release(wish('VNF'))]).toEqual([
      answer,
      answer,
      [],
    ]);
    expect(await names(element)).toEqual(['n002fw']);
  });
});

describe('policies', () => {
  it('can be replaced and read back, and a broken one is refused', async () => {
    const add = (recipe, ...properties) =>
      api.post('/web/service/v1/addPolicy', {
        policyName: 'r',
        policyValue: { 'naming-models': [model('T', recipe, ...properties)] },
      });
    const use = () => names(wish('T', { 'policy-instance-name': 'r', A: 'first', B: 'second' }));
    await add('A');
    expect(await use()).toEqual(['first']);
    await add('B');
    expect((await add('SEQUENCE', sequence({ increment: 0 }))).status).toBe(400);
    expect(await use()).toEqual(['second']);
    expect(
      (await api.get('/web/service/v1/getpolicyresponse?policyName=r')).body['naming-models'][0][
        'naming-recipe'
      ],
    ).toBe('B');
  });

  it('come from the policy engine where one is configured', async () => {
    const ask = (policy) =>
      namesFrom(replica, [wish('VNF', { SITE: 'o', 'policy-instance-name': policy })], {});
    expect([await ask('remote'), await ask('p')]).toEqual([
      ['o001fw'],
      'Policy not found in policy manager.',
    ]);
    expect(decisions[0]).toMatchObject({
      ONAPName: 'SDNC',
      action: 'naming',
      resource: { 'policy-id': 'remote' },
    });
  });
});
