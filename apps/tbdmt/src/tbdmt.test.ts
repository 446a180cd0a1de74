import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { formatUser } from '@trunkline/runtime';
import { CpsDataspace, serve, SITE, SITE_MODEL, TestPlatform } from '@trunkline/testing';

const RACK = "/site/rack[@id='{{rack}}']";

let api, space;
let templates = 0;
beforeAll(async () => {
  api = await TestPlatform.start(['cps', 'tbdmt'], {
    TRUNKLINE_TBDMT_ANCHORS: 'mapped=north, lost=nowhere/x',
  });
  space = await CpsDataspace.create(api, 'E2EDemo', { sites: SITE_MODEL, single: SITE_MODEL });
  await space.anchor('sites', { site: SITE }, 'north');
  await space.anchor('single', { site: { name: 'only' } });
});
afterAll(() => api?.stop());

async function define(fields, platform = api) {
  const template = {
    templateId: `t${++templates}`,
    model: 'mapped',
    requestType: 'get',
    includeDescendants: true,
    ...fields,
  };
  expect(await platform.post('/templates', template)).toMatchObject({
    status: 201,
    body: JSON.parse(JSON.stringify(template)),
  });
  return template.templateId;
}
const run = async (fields, inputParameters = {}, payload?, model = 'any') =>
  api.post(`/execute/${model}/${await define(fields)}`, { inputParameters, payload });
const result = async (fields, parameters?) => (await run(fields, parameters)).body;

describe('templates', () => {
  it('are stored, overwritten, listed and deleted', async () => {
    expect((await api.get('/templates')).status).toBe(404);
    await define({ templateId: 'one', xpathTemplate: '/' });
    await define({ templateId: 'one', xpathTemplate: '/site' });
    expect((await api.get('/templates')).body).toMatchObject([{ templateId: 'one', xpathTemplate: '/site' }]);
    expect((await api.get('/templates/mapped/one')).body.templateId).toBe('one');
    expect((await api.delete('/templates/other/one')).status).toBe(404);
    expect((await api.delete('/templates/one')).status).toBe(200);
    expect(await api.get('/templates/one')).toMatchObject({
      status: 404,
      body: { message: 'Template Not found' },
    });
  });

  it('are checked when they are stored', async () => {
    expect((await api.post('/templates', { model: ' ' })).body).toEqual({
      message: 'Validation Failed',
      details: ['template id missing', 'model missing', 'template missing', 'request type missing'],
    });
    for (const [fields, reason] of [
      [{ requestType: 'fetch' }, 'requestType must be one of'],
      [{ xpathTemplate: '/site/{{node}}' }, 'where no value can stand'],
      [{ xpathTemplate: "/a[@b='{{c|upper}}']" }, 'not a name, number or string'],
      [{ xpathTemplate: '/a[' }, 'malformed at character 4'],
    ]) {
      const template = { templateId: 'bad', model: 'm', requestType: 'get', xpathTemplate: '/', ...fields };
      expect(await api.post('/templates', template)).toMatchObject({
        status: 400,
        body: { details: [expect.stringContaining(reason)] },
      });
    }
  });
});

describe('executing', () => {
  it('reads and picks members, with or without the name around the node', async () => {
    const bare = { xpathTemplate: RACK, includeDescendants: undefined };
    expect(await result(bare, { rack: 'a' })).toEqual({ 's:rack': { id: 'a', height: 24 } });
    expect(await result({ xpathTemplate: '/site', transformParam: 'rack, port, speed' })).toEqual([
      10, 100, 100,
    ]);
    expect(await result({ xpathTemplate: '/', transformParam: 'any:site,name' })).toBe('north');
    expect(await result({ xpathTemplate: '/site', transformParam: 'nothing' })).toEqual([]);
    for (const requestType of ['query', 'query-cps-path'])
      expect(
        await result(
          { requestType, xpathTemplate: '//rack[@height>{{h}}]', transformParam: 'rack,id' },
          { h: 30 },
        ),
      ).toEqual(['b']);
  });

  it('writes with each of the six request types', async () => {
    const anchor = await space.anchor('sites', { site: {} });
    const write = (requestType, xpathTemplate, payload?) =>
      run({ model: 'dynamic', requestType, xpathTemplate }, { rack: 'b' }, payload, anchor.name);
    const answers = [
      await write('post-list-node', '/site', { rack: SITE.rack }),
      await write('post', '/site', { power: { grid: 'x' } }),
      await write('put', '/site', { power: { solar: {} } }),
      await write('patch', RACK, { height: 1 }),
      await write('delete', `${RACK}/door`),
      await write('delete-list-node', `${RACK}/port`),
    ];
    expect(answers.map(({ status }) => status)).toEqual(Array(6).fill(200));
    expect(answers[5].body).toEqual({ result: 'Success' });
    const rack = [{ id: 'b', height: 1, tags: ['warm', 'loud'] }, SITE.rack[1]];
    expect(await anchor.read()).toEqual({ 's:site': { power: { solar: {} }, rack } });
  });

  it('passes 64-bit numbers through unrounded', async () => {
    const anchor = await space.anchor('sites', { site: {} });
    const execute = async (fields, body) => {
      const id = await define({ model: 'dynamic', ...fields });
      return (await fetch(`${api.url}/execute/${anchor.name}/${id}`, { method: 'POST', body })).text();
    };
    const big = '18446744073709551615';
    await execute(
      { requestType: 'post', xpathTemplate: '/site' },
      `{"payload":{"rack":{"id":1,"serial":${big}}}}`,
    );
    const find = { requestType: 'query', xpathTemplate: '//rack[@serial={{n}}]', transformParam: 'serial' };
    expect(await execute(find, `{"inputParameters":{"n":${big}}}`)).toBe(`[${big}]`);
  });

  it('lets no value change the path', async () => {
    const ids = [
      `a' or @id='b`,
      `a" or @id="b`,
      '1 or @height>1',
      "a']/port[@slot='2",
      '{{rack}}&cps-path=/',
    ];
    const anchor = await space.anchor('sites', {
      site: { rack: [...SITE.rack, ...ids.map((id) => ({ id }))] },
    });
    for (const value of ["'{{v}}'", '"{{ v }}"', '{{v}}']) {
      const id = await define({
        model: 'dynamic',
        requestType: 'query',
        xpathTemplate: `//rack[@id=${value}]/@id`,
      });
      for (const v of ids)
        expect((await api.post(`/execute/${anchor.name}/${id}`, { inputParameters: { v } })).body).toEqual([
          { id: v },
        ]);
    }
  });

  it("runs once for each value of another template, keeping the caller's parameters", async () => {
    const multipleQueryTemplateId = await define({ xpathTemplate: '/site', transformParam: 'rack,id' });
    const xpathTemplate = "/site/rack[@id='{{id}}']/port[@name='{{port}}']";
    const outer = { requestType: 'query', xpathTemplate, multipleQueryTemplateId, transformParam: 'speed' };
    expect(await result(outer, { port: 'eth0' })).toEqual([[10], [100]]);
  });

  it('takes the only anchor of the schema set that a model names', async () => {
    expect(await result({ model: 'single', xpathTemplate: '/site' })).toEqual({ 's:site': { name: 'only' } });
  });

  it.each([
    [{ xpathTemplate: RACK }, 400, 'inputParameters needs rack'],
    [{ xpathTemplate: "/site/rack[@id='z']" }, 404, 'was not found'],
    [{ model: 'unknown' }, 400, 'Anchor not found for the schema'],
    [{ model: 'lost' }, 400, 'Dataspace with name nowhere does not exist'],
    [{ requestType: 'post' }, 409, 'already exists'],
    [{ multipleQueryTemplateId: 'gone' }, 404, 'Template gone does not exist'],
    [{ templateId: 'loop', multipleQueryTemplateId: 'loop' }, 400, 'depends on itself'],
  ])('gives a failure its status (%#)', async (fields, status, reason) => {
    const answer = await run({ xpathTemplate: '/', ...fields }, {}, { site: {} });
    expect(answer).toMatchObject({ status, body: { details: [expect.stringContaining(reason)] } });
  });

  it('calls CPS concurrently, needs a role to write, and answers 503 when CPS is away', async () => {
    // Stands in for CPS, and answers the chained calls only once all three have arrived.
    const held = [];
    const cps = await serve((request, _body, response) => {
      if (request.url.includes('all')) return void response.end('{"s:all":{"v":[1,2,3]}}');
      held.unshift(() => response.end(/%3D(\d)/.exec(request.url)[1]));
      if (held.length === 3) for (const release of held) release();
    });
    const users = [await formatUser('ann', 'secret-word', ['designer'])];
    const alone = await TestPlatform.start(['tbdmt'], {
      DATABASE_URL: api.database.url,
      TRUNKLINE_CPS_URL: cps.url,
      TRUNKLINE_SERVICE_SECRET: 'between-the-two-apps-only',
      TRUNKLINE_USERS: users.join(),
    });
    try {
      const ann = alone.as('ann', 'secret-word');
      const execute = async (fields) =>
        ann.post(`/execute/x/${await define({ model: 'dynamic', ...fields }, ann)}`, {});
      const multipleQueryTemplateId = await define({
        model: 'dynamic',
        xpathTemplate: '/all',
        transformParam: 'v',
      });
      expect((await execute({ xpathTemplate: '/a[@b={{v}}]', multipleQueryTemplateId })).body).toEqual([
        1, 2, 3,
      ]);
      expect((await execute({ xpathTemplate: '/', requestType: 'delete' })).status).toBe(403);
      await cps.close();
      expect((await execute({ xpathTemplate: '/' })).status).toBe(503);
    } finally {
      await cps.close();
      await alone.stop();
    }
  });
});
