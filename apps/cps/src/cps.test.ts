import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { writeZip } from '@trunkline/archive';
import { Layout, Parameters, parsePath, selectionSql } from '@trunkline/cps-path';
import { CpsDataspace, multipart, SITE, SITE_MODEL, TestPlatform } from '@trunkline/testing';
import { compileSchema } from '@trunkline/yang';
import pg from 'pg';

const RACK = "/site/rack[@id='b']";
const XML = { 'content-type': 'application/xml' };

let api, lab, database;
beforeAll(async () => {
  api = await TestPlatform.start(['cps']);
  lab = await CpsDataspace.create(api, 'lab', { sites: SITE_MODEL });
  database = new pg.Client({
    connectionString: api.database.url,
    options: '-c enable_seqscan=off -c jit=off',
  });
  await database.connect();
});
afterAll(async () => {
  await database?.end();
  await api?.stop();
});

const site = () => lab.anchor('sites', { site: SITE });
const racks = async (anchor) => (await anchor.read('/site/rack'))['s:rack'];
const refusal = (status, details) => ({ status, body: { details: expect.stringContaining(details) } });

describe('administration', () => {
  it('creates, lists and deletes, refusing duplicates and what is in use', async () => {
    const [v1, space] = ['/cps/api/v1', '/cps/api/v1/dataspaces/life'];
    const form = { 'content-type': 'application/x-www-form-urlencoded' };
    const upload = await multipart(['file', SITE_MODEL, 'sites.yang'], ['schema-set-name', 'set']);
    const creations = [
      () => api.post(`${v1}/dataspaces?dataspace-name=life`),
      () => api.post(`${space}/schema-sets`, ...upload),
      () => api.post(`${space}/anchors?schema-set-name=set`, 'anchor-name=one', form),
    ];
    for (const [index, create] of creations.entries()) {
      expect(await create()).toMatchObject({ status: 201, body: Buffer.from(['life', 'set', 'one'][index]) });
      expect((await create()).body).toMatchObject({
        status: '409 CONFLICT',
        message: 'Already defined exception',
      });
    }
    expect((await api.get(`${v1}/admin/dataspaces`)).body).toEqual([{ name: 'lab' }, { name: 'life' }]);
    expect((await api.get(`${space}/schema-sets`)).body).toEqual([
      {
        name: 'set',
        dataspaceName: 'life',
        moduleReferences: [{ name: 'sites', namespace: 'urn:trunkline:sites', revision: '' }],
      },
    ]);
    const anchors = async (sets) => (await api.get(`${space}/anchors?schema-set-names=${sets}`)).body;
    expect(await anchors('x&schema-set-names=set')).toEqual([
      { name: 'one', dataspaceName: 'life', schemaSetName: 'set' },
    ]);
    expect(await anchors('x')).toEqual([]);

    const paths = [
      `${space}/anchors/one`,
      `${space}/schema-sets/set`,
      `${v1}/dataspaces?dataspace-name=life`,
    ];
    expect((await api.delete(paths[1])).body.message).toBe('Schema Set is being used.');
    expect((await api.delete(paths[2])).status).toBe(409);
    for (const [index, path] of paths.entries()) {
      expect((await api.delete(path)).status).toBe(204);
      const message = ['Anchor not found', 'Schema Set not found.', 'Dataspace not found'][index];
      expect((await api.delete(path)).body).toMatchObject({ status: '400 BAD_REQUEST', message });
    }
    for (const create of creations) expect((await create()).status).toBe(201);
  });

  it('reads zips with folders, copies and other files, and modules in UTF-16', async () => {
    const zip = await writeZip([
      ['a/sites.yang', Buffer.from(`\uFEFF${SITE_MODEL.replaceAll('\n', '\r\n')}`, 'utf16le')],
      ['b/sites.YANG', Buffer.from(SITE_MODEL)],
      ['README', Buffer.from('notes')],
    ]);
    expect((await lab.upload('zipped', zip)).status).toBe(201);
    expect(await (await lab.anchor('zipped', { site: SITE })).read()).toEqual({ 's:site': SITE });
  });

  it('stores nothing of a bad upload', async () => {
    const flawed = SITE_MODEL.replace('../../rack/id', '../nothing');
    const huge = await writeZip([['big.yang', Buffer.alloc(33 * 2 ** 20, ' ')]]);
    expect(
      await lab.upload('bad', SITE_MODEL.replace('prefix s;', 'prefix s; import x { prefix x; }')),
    ).toMatchObject(refusal(400, 'bad:4: module x is not among the files'));
    expect(await lab.upload('bad', flawed, { strict: true })).toMatchObject(refusal(400, 'leads to no leaf'));
    expect(await lab.upload('bad', huge)).toMatchObject(refusal(413, 'more than 32 MiB'));
    expect(await lab.upload('bad', 'PK broken')).toMatchObject(refusal(400, 'not a readable zip'));
    expect((await lab.upload('b.d', SITE_MODEL)).body.message).toBe('Name or ID Validation Error.');
    expect((await api.get(`${lab.path()}/schema-sets/bad`)).status).toBe(400);
  });
});

describe('reading', () => {
  it('answers in the shape of each version, to each depth', async () => {
    const anchor = await site();
    const [b, a] = [
      { id: 'b', height: 42, tags: ['warm', 'loud'] },
      { id: 'a', height: 24 },
    ];
    const body = async (...args) => (await anchor.get(...args)).body;
    expect(await body('/site/rack', 'none', 'v1')).toEqual({ 's:rack': b });
    expect(await body('/site/rack', 0, 'v2')).toEqual([{ 's:rack': b }, { 's:rack': a }]);
    expect(await body('/site/rack', -1, 'v3')).toEqual({ 's:rack': SITE.rack });
    expect(await body('/', 'direct')).toEqual({ 's:site': { ...SITE, rack: [b, a] } });
    for (const xpath of ["/site/rack[@id='z']", '/nothing', '/site/rack/door', '//rack'])
      expect(await anchor.get(xpath)).toMatchObject({ status: 404, body: { message: 'DataNode not found' } });
    expect(await anchor.get('/site[')).toMatchObject(refusal(400, 'character 7'));
    expect(await anchor.get('/', 'some')).toMatchObject(refusal(400, 'descendants must be'));
  });

  it('keeps top-level leaves, 64-bit numbers, odd keys and anydata, in JSON and XML', async () => {
    const id = `it's/[@"x"] \\ <é>${'long'.repeat(1000)}`;
    const rack = `{"id":${JSON.stringify(id)},"serial":18446744073709551615}`;
    const anchor = await lab.anchor(
      'sites',
      `{"owner":"me","site":{"notes":{"a":["1","2"]},"rack":[${rack}]}}`,
    );
    const text = async (headers) =>
      (await fetch(`${api.url}${anchor.path('v3')}/node?descendants=all`, { headers })).text();
    expect(await text({})).toBe(`{"s:owner":"me","s:site":{"notes":{"a":["1","2"]},"rack":[${rack}]}}`);
    expect((await anchor.get('/', 0, 'v2')).body).toEqual([
      { 's:owner': 'me' },
      { 's:site': { notes: { a: ['1', '2'] } } },
    ]);
    expect((await anchor.get('/', 0, 'v1')).body).toEqual({ 's:owner': 'me' });
    expect((await anchor.get(`/site/rack[@id='${id.replaceAll("'", "''")}']`)).status).toBe(200);
    const standard = await text({ accept: 'application/yang-data+json' });
    expect(JSON.parse(standard)).toMatchObject({
      'sites:owner': 'me',
      'sites:site': { rack: [{ serial: '18446744073709551615' }] },
    });
    for (const copy of [await text(XML), standard])
      expect(await (await lab.anchor('sites', copy)).read()).toEqual(await anchor.read());
  });

  it('streams a long answer as of one moment, while the data changes', async () => {
    const rack = Array.from({ length: 13_000 }, (_, n) => ({ id: `r${n}`, tags: ['x'.repeat(600)] }));
    const anchor = await lab.anchor('sites', { site: { rack } });
    const response = await fetch(`${api.url}${anchor.path('v3')}/node?descendants=all`);
    expect(response.headers.get('transfer-encoding')).toBe('chunked');
    const shallow = await fetch(`${api.url}${anchor.path('v3')}/node?descendants=direct`);
    await anchor.send('PUT', 'list-nodes', { xpath: '/site' }, { rack: [{ id: 'new' }] });
    expect(await response.text()).toBe(JSON.stringify({ 's:site': { rack } }));
    expect(await shallow.text()).toBe(JSON.stringify({ 's:site': { rack } }));
    expect(await racks(anchor)).toEqual([{ id: 'new' }]);
  });

  it('finds a node by a key or any other leaf without reading its siblings', async () => {
    const rack = Array.from({ length: 1000 }, (_, n) => ({ id: `r${n}`, serial: n, tags: [`t${n}`] }));
    const { name } = await lab.anchor('sites', { site: { rack } });
    const layout = new Layout(compileSchema([{ file: 'sites', text: SITE_MODEL }]));
    const rowsRead = (plan) =>
      (plan['Relation Name'] === 'node' ? plan['Actual Rows'] + (plan['Rows Removed by Filter'] ?? 0) : 0) +
      (plan.Plans ?? []).reduce((sum, inner) => sum + rowsRead(inner), 0);
    const cost = async (path) => {
      const parameters = new Parameters();
      const selection = selectionSql(layout, parsePath(path), parameters);
      const { rows } = await database.query(
        `EXPLAIN (ANALYZE, FORMAT JSON) SELECT place FROM cps.anchor a, LATERAL (${selection}) m
         WHERE name = ${parameters.add(name, 'text')}`,
        parameters.values,
      );
      return rowsRead(rows[0]['QUERY PLAN'][0].Plan);
    };
    expect(await cost("/site/rack[@id='r7']")).toBe(1);
    expect(await cost('//rack[@serial=7 or @serial=8]')).toBe(2);
    expect(await cost("//rack/tags[text()='t7']")).toBe(1);
    expect(await cost('//rack[@serial>998]')).toBe(1000);
  });

  it('pages a query over the anchors that match, oldest first', async () => {
    const fleet = await CpsDataspace.create(api, 'fleet', {
      one: SITE_MODEL,
      two: SITE_MODEL.replace('prefix s', 'prefix t'),
    });
    for (const [name, set, id] of [
      ['z', 'one', 'x'],
      ['y', 'two', 'other'],
      ['x', 'two', 'x'],
      ['w', 'one', 'x'],
    ])
      await fleet.anchor(set, { site: { rack: [{ id }] } }, name);
    const page = (query, path = "//rack[@id='x']") =>
      api.get(`${fleet.path()}/nodes/query?cps-path=${path}&${query}`);
    const first = await page('pageIndex=1&pageSize=2');
    expect(first.body).toEqual([
      { anchorName: 'z', dataNodes: [{ 's:rack': { id: 'x' } }] },
      { anchorName: 'x', dataNodes: [{ 't:rack': { id: 'x' } }] },
    ]);
    expect(Object.fromEntries(first.headers)).toMatchObject({
      'total-pages': '2',
      totalpages: '2',
      totalresults: '3',
    });
    const queries = [
      'pageIndex=2&pageSize=2',
      'pageIndex=3&pageSize=2',
      'pageSize=2',
      'pageIndex=-1&pageSize=-1',
    ];
    expect(await Promise.all(queries.map(async (query) => (await page(query)).body.length))).toEqual([
      1, 0, 3, 3,
    ]);
    expect((await page('pageIndex=0&pageSize=2')).status).toBe(400);
    expect((await page('', "//rack[@id='other']/@id")).body).toEqual([
      { anchorName: 'y', dataNodes: [{ id: 'other' }] },
    ]);
  });

  it('narrows a posted query by conditions on what is under each node', async () => {
    const anchor = await site();
    const ids = async (query) =>
      (await anchor.send('POST', 'nodes/query', {}, { cpsPath: '//rack/@id', ...query })).body;
    const conditions = [{ cpsPath: '//port[@speed=10]' }, { cpsPath: '//port[@slot=2]' }];
    expect(await ids({ conditions })).toEqual([]);
    expect(await ids({ operator: 'OR', conditions })).toEqual([{ id: 'b' }, { id: 'a' }]);
    expect(await ids({ conditions: [{ operator: 'or', conditions }, { cpsPath: '//door' }] })).toEqual([
      { id: 'b' },
    ]);
    expect((await ids({ conditions: [{}] })).details).toBe('conditions[0] needs a cpsPath');
  });
});

describe('writing', () => {
  it('merges at any depth, and needs the outermost nodes to exist', async () => {
    const anchor = await site();
    const patch = (body) => anchor.send('PATCH', 'nodes', { xpath: '/site' }, body);
    await patch({
      rack: { id: 'a', tags: 'new', door: { locked: false }, port: [{ slot: 2, name: 'eth0', speed: 1 }] },
    });
    const merged = {
      id: 'a',
      height: 24,
      tags: ['new'],
      door: { locked: false },
      port: [{ slot: 2, name: 'eth0', speed: 1 }],
    };
    expect(await racks(anchor)).toEqual([SITE.rack[0], merged]);
    expect(await patch({ rack: [{ id: 'z' }] })).toMatchObject(
      refusal(400, "/site/rack[@id='z'] was not found"),
    );
  });

  it('replaces nodes, and whole lists in the order sent', async () => {
    const anchor = await site();
    const port = [{ slot: 9, name: 'x' }];
    await anchor.send('PUT', 'nodes', { xpath: '/site' }, { rack: [{ id: 'a' }, { id: 'c' }] });
    await anchor.send('PUT', 'nodes', { xpath: RACK }, { port });
    expect(await racks(anchor)).toEqual([{ ...SITE.rack[0], port }, { id: 'a' }, { id: 'c' }]);
    const rack = [{ id: 'c' }, { id: 'd' }, SITE.rack[0]];
    await anchor.send('PUT', 'list-nodes', { xpath: '/site' }, { rack });
    expect(await anchor.read()).toEqual({ 's:site': { ...SITE, rack } });
  });

  it('deletes a leaf, an entry, a list and everything', async () => {
    const anchor = await site();
    for (const [resource, xpath] of [
      ['nodes', `${RACK}/tags`],
      ['list-nodes', "/site/rack[@id='a']"],
      ['list-nodes', `${RACK}/port`],
    ]) {
      expect((await anchor.send('DELETE', resource, { xpath })).status).toBe(204);
      expect((await anchor.send('DELETE', resource, { xpath })).body.message).toBe('DataNode not found');
    }
    expect(await racks(anchor)).toEqual([{ id: 'b', height: 42, door: { locked: true } }]);
    await anchor.send('POST', 'nodes', {}, { owner: 'me' });
    await anchor.send('DELETE', 'nodes');
    expect((await anchor.get()).status).toBe(404);
  });

  it('numbers the entries of a list without keys', async () => {
    const anchor = await site();
    const log = [{ line: 'same' }, { line: 'same' }];
    await anchor.send('POST', 'list-nodes', { xpath: '/site' }, { log });
    await anchor.send('POST', 'list-nodes', { xpath: '/site' }, { log: [{ line: 'third' }] });
    expect(await anchor.read('/site/log[3]')).toEqual({ 's:log': [{ line: 'third' }] });
    await anchor.send('PATCH', 'nodes', {}, { site: { log } });
    expect(await anchor.read('/site/log')).toEqual({ 's:log': log });
  });

  it.each([
    [
      'POST',
      'list-nodes',
      '/site',
      { rack: [{ id: 'new' }, { id: 'a' }] },
      409,
      "/site/rack[@id='a'] already exists",
    ],
    ['POST', 'nodes', '/site', { name: 'south' }, 409, '/site/name already exists'],
    [
      'POST',
      'nodes',
      '/site',
      { rack: [{ id: 'c', height: 49 }] },
      400,
      "/site/rack[@id='c']/height: 49 is outside",
    ],
    ['POST', 'nodes', "/site/rack[@id='z']", { door: {} }, 400, 'was not found'],
    ['POST', 'nodes', '/site/rack', { door: {} }, 400, 'must name the parent'],
    ['POST', 'nodes', '/site/power', { solar: {} }, 400, 'solar and the stored grid are different cases'],
    ['PATCH', 'nodes', RACK, { id: 'c' }, 400, 'keys of an entry cannot be changed'],
    ['PUT', 'list-nodes', '/site', { rack: [] }, 400, 'holds no data nodes'],
    ['PUT', 'list-nodes', '/site', { power: {} }, 400, 'power is not a list'],
    ['PUT', 'nodes', '/', '{"site":', 400, 'Line 1, column 9'],
    ['PUT', 'nodes', '/', undefined, 400, 'holds no data'],
    ['DELETE', 'nodes', `${RACK}/id`, undefined, 400, 'keys of an entry cannot be changed'],
    ['DELETE', 'nodes', '//rack', undefined, 400, 'is a query'],
    ['DELETE', 'nodes', '', undefined, 400, 'xpath is empty'],
    ['DELETE', 'list-nodes', '/site', undefined, 400, 'not a list'],
  ])(
    'stores nothing of a bad %s to %s at %s (%#)',
    async (method, resource, xpath, body, status, details) => {
      const anchor = await site();
      expect(await anchor.send(method, resource, { xpath }, body)).toMatchObject(refusal(status, details));
      expect(await anchor.read()).toEqual({ 's:site': SITE });
    },
  );

  it('refuses a leaf whose choice already has a container stored', async () => {
    const anchor = await lab.anchor('sites', { site: { power: { solar: {} } } });
    const patch = await anchor.send('PATCH', 'nodes', {}, { site: { power: { grid: 'x' } } });
    expect(patch).toMatchObject(refusal(400, 'grid and the stored solar'));
    expect(await anchor.read()).toEqual({ 's:site': { power: { solar: {} } } });
  });

  it('checks everything in a dry run, and stores nothing', async () => {
    const anchor = await site();
    const add = (id) => anchor.send('POST', 'nodes', { xpath: '/site', 'dry-run': true }, { rack: [{ id }] });
    expect([(await add('c')).status, (await add('a')).status]).toEqual([200, 409]);
    expect(await racks(anchor)).toEqual(SITE.rack);
  });

  it('validates the whole anchor when the request or the dataspace is strict', async () => {
    const strict = await CpsDataspace.create(api, 'strict', { sites: SITE_MODEL });
    const anchor = await strict.anchor('sites', { site: SITE });
    const point = (spare, query = {}) => anchor.send('PATCH', 'nodes', { xpath: RACK, ...query }, { spare });
    expect(await point('z', { strict: true })).toMatchObject(refusal(400, `${RACK}/spare: "z" refers to`));
    expect((await point('z')).status).toBe(200);
    expect((await strict.configure({ strict: true })).body).toEqual({
      strict: true,
      history: true,
      retentionDays: 30,
    });
    expect((await point('a')).status).toBe(200);
    expect((await anchor.send('DELETE', 'nodes', { xpath: "/site/rack[@id='a']" })).status).toBe(400);
    expect(await racks(anchor)).toHaveLength(2);
  });

  it('loses nothing to concurrent writers in two processes', async () => {
    const replica = await TestPlatform.start(['cps'], { DATABASE_URL: api.database.url });
    try {
      const anchor = await lab.anchor('sites', { site: {} });
      const add = (id, n) =>
        [api, replica][n % 2].post(`${anchor.path()}/list-nodes?xpath=/site`, { rack: [{ id }] });
      const ids = Array.from({ length: 60 }, (_, n) => `r${n >> 1}`);
      const statuses = (await Promise.all(ids.map(add))).map(({ status }) => status);
      expect(statuses.toSorted()).toEqual([...Array(30).fill(201), ...Array(30).fill(409)]);
      expect((await racks(anchor)).map(({ id }) => id).sort()).toEqual([...new Set(ids)].sort());
      expect((await anchor.history()).body.records).toHaveLength(31);
    } finally {
      await replica.stop();
    }
  });
});

describe('deltas', () => {
  const changed = {
    ...SITE,
    name: undefined,
    rack: [
      { ...SITE.rack[0], height: 40, tags: ['loud', 'warm'] },
      { id: 'c', door: {} },
    ],
  };
  const [a, c] = ["/site/rack[@id='a']", "/site/rack[@id='c']"];
  const replacements = [
    { action: 'replace', xpath: '/site', sourceData: { site: { name: 'north' } } },
    {
      action: 'replace',
      xpath: RACK,
      sourceData: { rack: [{ id: 'b', height: 42 }] },
      targetData: { rack: [{ id: 'b', height: 40 }] },
    },
  ];

  it('list each node, or group them under their parent', async () => {
    const [source, target] = [await site(), await lab.anchor('sites', { site: changed })];
    const delta = async (query) =>
      (await source.send('GET', 'delta', { 'target-anchor-name': target.name, descendants: 'all', ...query }))
        .body;
    expect(await delta({})).toEqual([
      replacements[0],
      { action: 'remove', xpath: a, sourceData: { rack: [{ id: 'a', height: 24 }] } },
      {
        action: 'remove',
        xpath: `${a}/port[@name='eth0' and @slot='2']`,
        sourceData: { port: SITE.rack[1].port },
      },
      replacements[1],
      { action: 'create', xpath: c, targetData: { rack: [{ id: 'c' }] } },
      { action: 'create', xpath: `${c}/door`, self: true, targetData: { door: {} } },
    ]);
    expect(await delta({ 'grouping-enabled': true, xpath: '/site/rack' })).toEqual([
      { action: 'remove', xpath: '/site', sourceData: { rack: [SITE.rack[1]] } },
      replacements[1],
      { action: 'create', xpath: '/site', targetData: { rack: [changed.rack[1]] } },
    ]);
    expect(await delta({ descendants: 'none' })).toEqual([replacements[0]]);
    expect(await delta({ xpath: '/nothing' })).toEqual([]);
  });

  it.each([true, false])(
    'carry top-level leaves, choices and entries without keys (grouped: %s)',
    async (grouped) => {
      const log = [{ line: 'a' }, { line: 'b' }, { line: 'c' }];
      const one = { owner: 'me', site: { power: { grid: 'x' }, log } };
      const other = { region: [{ code: 'r' }], site: { power: { solar: {} }, log: [{ line: 'z' }] } };
      for (const [from, to] of [
        [one, other],
        [other, one],
      ]) {
        const [source, target] = [await lab.anchor('sites', from), await lab.anchor('sites', to)];
        const query = { 'target-anchor-name': target.name, descendants: 'all', 'grouping-enabled': grouped };
        await source.send(
          'POST',
          'applyChangesInDeltaReport',
          {},
          (await source.send('GET', 'delta', query)).body,
        );
        expect(await source.read()).toEqual(await target.read());
      }
    },
  );

  it('compare with uploaded data, which may bring its own schema', async () => {
    const anchor = await site();
    const delta = async (...parts) =>
      anchor.send('POST', 'delta', { xpath: RACK }, ...(await multipart(...parts)));
    expect((await delta(['targetData', JSON.stringify({ rack: changed.rack[0] }), 'a.json'])).body).toEqual([
      replacements[1],
    ]);
    const taller = ['targetData', JSON.stringify({ rack: { ...SITE.rack[0], height: 60 } })];
    expect(await delta(taller)).toMatchObject(refusal(400, `${RACK}/height`));
    const own = await delta(taller, ['yangResourceFile', SITE_MODEL.replace('1..48', '1..60'), 'm.yang']);
    expect(own.body).toMatchObject([{ targetData: { rack: [{ height: 60 }] } }]);
  });

  it.each([
    [{ action: 'move', xpath: '/site' }, 'Entry 2 of the report: its action must be'],
    [{ action: 'remove', xpath: c }, `${c} was not found`],
    [{ action: 'create', xpath: '/site', targetData: { rack: [{ id: 'b' }] } }, 'already exists'],
    [{ action: 'create', xpath: a, targetData: { door: {} } }, 'removes this node and also writes into it'],
  ])('are applied wholly or not at all (%#)', async (entry, details) => {
    const anchor = await site();
    const { body } = await anchor.send('POST', 'applyChangesInDeltaReport', {}, [
      { action: 'remove', xpath: a },
      entry,
    ]);
    expect(body.details).toContain(details);
    expect(await anchor.read()).toEqual({ 's:site': SITE });
  });
});

it('publishes the committed changes of subscribed anchors', async () => {
  await database.query(`INSERT INTO events.subscription VALUES ('cps-data-updated-events', 'test')`);
  const [wanted, other] = [await site(), await site()];
  const rename = (anchor, name, query = {}) =>
    anchor.send('PATCH', 'nodes', { xpath: '/site', ...query }, { name });
  const subscriptions = '/cps/api/v2/notification-subscription';
  const dataspace = [{ name: 'lab', anchors: { anchor: [{ name: wanted.name }] } }];
  expect((await api.post(subscriptions, { dataspace })).status).toBe(201);
  expect((await api.get(subscriptions)).body).toEqual([
    { 'cps-notification-subscriptions:dataspaces': { dataspace } },
  ]);
  await rename(wanted, 'one', { 'observed-timestamp': '2026-01-01T01:00:00.000+0100' });
  await rename(wanted, 'dry', { 'dry-run': true });
  await rename(other, 'unheard');
  await api.delete(`${subscriptions}?xpath=/dataspaces/dataspace[@name='lab']/anchors`);
  await api.delete(other.path());
  await api.delete(subscriptions);
  await rename(wanted, 'unheard');

  const { rows } = await database.query(
    `SELECT key, payload FROM events.message WHERE queue = 'test' ORDER BY id`,
  );
  expect(rows.map(({ key }) => key)).toEqual([`lab:${wanted.name}`, `lab:${other.name}`]);
  expect(rows[0].payload.data.eventPayload).toEqual({
    observedTimestamp: '2026-01-01T00:00:00.000+0000',
    dataspaceName: 'lab',
    schemaSetName: 'sites',
    anchorName: wanted.name,
    action: 'replace',
    xpath: '/site',
  });
  expect(rows[1].payload.data.eventPayload).toMatchObject({ action: 'remove', xpath: '/' });
});
