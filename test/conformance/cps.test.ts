import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { writeZip } from '@trunkline/archive';
import { CpsDataspace, serve, TestPlatform } from '@trunkline/testing';
import { reference, referenceJson, referencePath } from './reference';

const model = (path) => reference(`cps/models/${path}`);
const json = (path) => referenceJson(`cps/models/${path}`);
const filesIn = (folder) => readdirSync(referencePath(`cps/models/${folder}`));

let api, space, store;
beforeAll(async () => {
  api = await TestPlatform.start(['cps', 'tbdmt']);
  const sets = {};
  for (const folder of filesIn('')) {
    const files = filesIn(folder);
    const zips = files.filter((file) => file.endsWith('.zip'));
    for (const zip of zips) sets[zip.replace('.zip', '')] = model(`${folder}/${zip}`);
    if (zips.length === 0)
      sets[folder] = await writeZip(files.map((file) => [file, model(`${folder}/${file}`)]));
  }
  space = await CpsDataspace.create(api, 'E2EDemo', sets);
  store = await space.anchor('bookstore', model('bookstore/bookstoreData.json'));
});
afterAll(() => api?.stop());

/** Data without what CPS normalises: prefixes, the JSON type of scalars, a list of one, repeats and empty lists. */
function essence(value) {
  if (Array.isArray(value)) {
    const items = [...new Map(value.map(essence).map((item) => [JSON.stringify(item), item])).values()];
    return items.length > 1 ? items : items[0];
  }
  if (typeof value !== 'object') return String(value).replace(/^[a-z-]+:(?=[a-z][\w-]+$)/i, '');
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [name.split(':').at(-1), essence(member)]),
  );
}

describe("ONAP's models", () => {
  it('all load', async () => expect((await api.get(`${space.path()}/schema-sets`)).body).toHaveLength(12));

  it.each([
    ['bookstore', () => json('bookstore/bookstoreData.json')],
    ['bookstore', () => json('bookstore/bookstoreDataForDeltaReport.json')],
    ['choice', () => json('choice/data-with-choice-node.json')],
    ['test-tree', () => json('test-tree/test-tree.json')],
    ['ietf-network-topology', () => json('ietf-network-topology/ietf-network-topology-sample-rfc8345.json')],
    ['o-ran-ru', () => json('o-ran-ru/ietf-hardware-running.json')],
    ['ran-network', () => json('ran-network/payload-ran-network.json')],
    ['cps-ran-updated', () => json('ran-network/payload-cps-ran.json')],
    [
      'correctedModel',
      () => ({ 'openroadm-devices': { 'openroadm-device': [json('openroadm/innerNode.json')] } }),
    ],
    [
      'dmi-registry',
      () => ({
        'dmi-registry': { 'cm-handles': [json('dmi-registry/cmHandleWithAlternateIdTemplate.json')] },
      }),
    ],
  ])('give back the JSON of %s, also by way of XML', async (set, data) => {
    const anchor = await space.anchor(set, data());
    expect(essence(await anchor.read())).toEqual(essence(data()));
    const xml = await anchor.get('/', 'all', 'v2', { 'content-type': 'application/xml' });
    expect(await (await space.anchor(set, xml.body)).read()).toEqual(await anchor.read());
  });

  it.each(['bookstore/bookstoreData.xml', 'test-tree/test-tree.xml', 'o-ran-ru/ietf-interfaces-running.xml'])(
    'give back every value of %s',
    async (file) => {
      const values = (xml) =>
        [...xml.toString().matchAll(/<([\w-]+)[^<>]*>([^<>]+)<\//g)]
          .map(([, name, text]) => `${name}=${essence(text)}`)
          .sort();
      const anchor = await space.anchor(file.split('/')[0], model(file));
      const { body } = await anchor.get('/', 'all', 'v2', { accept: 'application/xml' });
      expect(values(model(file)).length).toBeGreaterThan(5);
      expect(values(body)).toEqual(values(model(file)));
    },
  );
});

describe("upstream's bookstore queries", () => {
  const C5 = "/bookstore/categories[@code='5']/books";
  const TWO = '//books[@title="Matilda" or @title="Good Omens"]';
  const count = (value) =>
    typeof value !== 'object'
      ? 0
      : Object.values(value).reduce((sum, member) => sum + count(member), Array.isArray(value) ? 0 : 1);

  it.each([
    ['/bookstore', 'none', 1],
    ['/bookstore', 'direct', 7],
    ['/bookstore', 'all', 28],
    ['//books', 'none', 19],
    ['//books[contains(@title,"")]', 'none', 19],
    ['/bookstore/categories', 'all', 24],
    ['//categories', 'all', 24],
    ['//categories[@name="Comedy"]', 'all', 5],
    ['//books/ancestor::categories', 'none', 5],
  ])('count the nodes of %s at depth %s', async (path, depth, nodes) => {
    expect(count((await store.query(path, depth)).flatMap(Object.values))).toBe(nodes);
  });

  it.each(
    [
      ['/categories', []],
      ['/bookstore/categories/books[@price=15]', []],
      ['/bookstore[@title="Matilda"]', []],
      ['//books[@lang="English" and @price=15]', ['Annihilation', 'The Gruffalo']],
      ['//books[contains(@price,"15")]', ['Annihilation', 'The Gruffalo']],
      [
        '//books[@price>14]',
        ['A Book with No Language', 'Annihilation', 'Debian GNU/Linux', 'Matilda', 'The Gruffalo'],
      ],
      [`${C5}[@price = 1 or @price >= 8 and @price < 10]`, [1, 8, 9], 'price'],
      [`${C5}[@price >= 3 and @price <= 5 or @price > 9]`, [3, 4, 5, 10], 'price'],
      [
        '//books[ @title="Matilda" or @price=15 or @edition=2006]',
        ['Annihilation', 'Matilda', 'The Gruffalo'],
      ],
      [
        '//books/authors[text()="Terry Pratchett"]',
        ['Good Omens', 'The Colour of Magic', 'The Light Fantastic'],
      ],
      ['//books[@price=14]/authors[text()="Terry Pratchett"]', ['The Light Fantastic']],
      ['//books/editions[text()="2000"]', ['Matilda']],
      ['//books/price[text()="20"]', ['Matilda', 'A Book with No Language']],
      ['//books/lang[text()=""]', ['A Book with No Language']],
      ['//books/authors[text()="Terry"]', []],
      ['//books/title[text()="matilda"]', []],
      ['//books[@title="%"]', []],
      ['//books[contains(@title,".*")]', []],
      ['//books[@title="Debian GNU/Linux"]', ['Debian GNU/Linux']],
      ['//books[@lang="N/A"]', ['Logarithm tables']],
      ['//addresses[@house-number=2]', ['Main Street'], 'street'],
      ['//addresses[@county="Kildare"]', ['Main Street'], 'street'],
      ['//books/ancestor::bookstore/categories[@code="2"]', ['2'], 'code'],
      ['//books/ancestor::books', []],
    ].map(([path, expected, leaf = 'title']) => [path, expected, leaf]),
  )('find %s', async (path, expected, leaf) => {
    const found = (await store.query(path)).flatMap(Object.values).map((node) => node[leaf]);
    expect(found.sort()).toEqual(expected.sort());
  });

  it('give the distinct values of an attribute', async () => {
    expect(await store.query('//books/@title')).toHaveLength(19);
    expect(await store.query(`${TWO}/@price`)).toEqual([{ price: 20 }, { price: 13 }]);
    expect(await store.query(`${TWO}/@lang`)).toEqual([{ lang: 'English' }]);
    expect(await store.query(`${TWO}/@editions`)).toEqual([{ editions: [1988, 2000] }, { editions: [2006] }]);
    expect(await store.query(`${TWO}/ancestor::categories/@name`)).toEqual([
      { name: 'Children' },
      { name: 'Comedy' },
    ]);
  });

  it.each(['//books[@lang>"German" and @price>10]', 'cpsPath that cannot be parsed'])(
    'refuse %s',
    async (path) => {
      expect((await store.send('GET', 'nodes/query', { 'cps-path': path })).status).toBe(400);
    },
  );

  it('give the delta of the two bookstores', async () => {
    const target = await space.anchor('bookstore', model('bookstore/bookstoreDataForDeltaReport.json'));
    const xpath = "/bookstore/categories[@code='1']";
    const { body } = await store.send('GET', 'delta', {
      'target-anchor-name': target.name,
      xpath,
      descendants: 'all',
    });
    expect(body.slice(0, 2)).toEqual([
      {
        action: 'replace',
        xpath,
        sourceData: { categories: [{ code: '1', name: 'Children' }] },
        targetData: { categories: [{ code: '1', name: 'Kids' }] },
      },
      {
        action: 'replace',
        xpath: `${xpath}/books[@title='Matilda']`,
        sourceData: { books: [{ title: 'Matilda', price: 20, editions: [1988, 2000] }] },
        targetData: { books: [{ title: 'Matilda', price: 200, editions: [1988, 2000, 2023] }] },
      },
    ]);
  });
});

describe("upstream's templates", () => {
  const execute = async (platform, anchor, template, inputParameters = {}) => {
    const defaults = { templateId: 'one', model: 'dynamic', requestType: 'get', includeDescendants: true };
    await platform.post('/templates', { ...defaults, ...template });
    return (await platform.post(`/execute/${anchor}/${template.templateId ?? 'one'}`, { inputParameters }))
      .body;
  };

  it('pick from the test tree, and chain', async () => {
    const { name } = await space.anchor('test-tree', {
      'test-tree': referenceJson('cps/tbdmt/sample_multiple_query_data_1.json'),
    });
    const run = (template) => execute(api, name, { xpathTemplate: '/test-tree', ...template });
    expect(await run({ transformParam: 'branch, nest, birds' })).toEqual([
      ['Owl', 'Raven', 'Crow'],
      ['Robin', 'Sparrow', 'Finch'],
    ]);
    expect(await run({ templateId: 'names', transformParam: 'branch, name' })).toEqual(['Right', 'Left']);
    const xpathTemplate = "/test-tree/branch[@name='{{name}}']/nest";
    expect(await run({ xpathTemplate, multipleQueryTemplateId: 'names', transformParam: 'name' })).toEqual([
      'Big',
      'Small',
    ]);
  });

  it('pick from the recorded answer of an older CPS, which has no wrapper', async () => {
    const cps = await serve((_request, _body, response) =>
      response.end(reference('cps/tbdmt/sample_transform_query_data.json')),
    );
    const alone = await TestPlatform.start(['tbdmt'], {
      DATABASE_URL: api.database.url,
      TRUNKLINE_CPS_URL: cps.url,
    });
    try {
      const run = (last) =>
        execute(alone, 'any', {
          xpathTemplate: '/',
          transformParam: `GNBDUFunction, NRCellDU, attributes, ${last}`,
        });
      expect(await run('cellLocalId')).toEqual([15299, 15277]);
      expect(await run('nRSectorCarrierRef')).toEqual(['OU=Sales', 'OU=Sales']);
    } finally {
      await Promise.all([alone.stop(), cps.close()]);
    }
  });

  it('serve the SON handler', async () => {
    const network = await space.anchor('ran-network', model('ran-network/payload-ran-network.json'));
    const regions = await space.anchor('cps-ran-updated', model('ran-network/payload-cps-ran.json'));
    const run = ({ name }, cellId, xpathTemplate, transformParam, requestType = 'query-cps-path') =>
      execute(api, name, { xpathTemplate, transformParam, requestType }, { cellId });
    const du = "//NRCellDU[@idNRCellDU='{{cellId}}']";
    const cu = "NRCellCU[@idNRCellCU='{{cellId}}']";
    expect(await run(network, '15296', du, 'ietf-inet-types:NRCellDU,attributes')).toMatchObject([
      { nRPCI: 2 },
    ]);
    expect(
      await run(network, '15296', `${du}/ancestor::GNBDUFunction`, 'ietf-inet-types:GNBDUFunction'),
    ).toMatchObject([{ idGNBDUFunction: '110' }]);
    expect(await run(regions, '15289', `//${cu}//ancestor::Regions`, 'Regions')).toMatchObject([
      { regionId: '10000000' },
    ]);
    const neighbours = `/cps-ran-schema/Regions[@regionId='{{10000000}}']/cps-region-cell-mapping/${cu}`;
    expect(await run(regions, '15289', neighbours, 'cps-ran-schema-model:NRCellCU', 'get')).toMatchObject({
      idNRCellCU: '15289',
      NRCellRelation: expect.arrayContaining([expect.objectContaining({ idNRCellRelation: '15290' })]),
    });
  });

  it('are taken as they are preloaded', async () => {
    for (const template of referenceJson('cps/tbdmt/samplepreload.json'))
      expect(await api.post('/templates', template)).toMatchObject({ status: 201, body: template });
  });
});
