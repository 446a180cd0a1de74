import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { Database } from '@trunkline/database';
import { freePort } from '@trunkline/runtime';
import { serve, TestPlatform, until } from '@trunkline/testing';

const G = '/gateway/v1';
const SPECIFICATION = `
openapi: 3.0.3
info: {title: Line Desk, version: 2.1.0}
servers: [{url: 'https://desk.example/api/v2'}]
paths:
  /lines:
    post:
      operationId: createLine
      requestBody: {required: true, content: {application/json: {schema: {$ref: '#/components/schemas/Line'}}}}
      responses: {'201': {description: ok, content: {application/json: {schema: {$ref: '#/components/schemas/Line'}}}}}
  /lines/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getLine
      parameters:
        - {name: fields, in: query, explode: false, schema: {type: array, items: {type: string}}}
        - {name: depth, in: query, schema: {type: integer, minimum: 0, exclusiveMinimum: true}}
        - {name: X-Tenant, in: header, schema: {type: string}}
      responses: {'200': {description: ok}}
    put:
      operationId: putLineAsXml
      requestBody: {content: {application/xml: {schema: {$ref: '#/components/schemas/Line'}}}}
      responses: {'200': {description: ok, content: {application/xml: {schema: {$ref: '#/components/schemas/Line'}}}}}
    delete: {operationId: deleteLine, responses: {'204': {description: ok}}}
  /listener/lineEvent:
    post:
      operationId: onLine
      requestBody: {content: {application/json: {schema: {type: object, required: [state], properties: {state: {type: string}}}}}}
      responses: {'204': {description: ok}}
components:
  schemas:
    Line:
      type: object
      required: [id, speed]
      properties:
        id: {type: string, readOnly: true, xml: {attribute: true}}
        '@type': {type: string, default: Line}
        speed: {type: integer, maximum: 1000}
        pin: {type: string, format: password}
        note: {type: string, nullable: true}
        ports: {type: array, items: {type: object, properties: {name: {type: string, pattern: '^(a+)+$'}, up: {type: boolean}}}}
        labels: {type: object, additionalProperties: {type: string}}
        backup: {$ref: '#/components/schemas/Line'}
`;
const LINE = { id: '1', speed: 10, '@type': 'Line' };

let api, desk, calls, script;
beforeAll(async () => {
  api = await TestPlatform.start(['gateway']);
  desk = await serve(async ({ method, url, headers }, body, response) => {
    const call = { method, url, headers, body: body.toString(), time: Date.now() };
    calls.push(call);
    const { status = 201, reply = LINE, head, before, drop } = script.shift() ?? {};
    await before?.(call);
    if (drop) response.destroy();
    else response.writeHead(status, head).end(typeof reply === 'string' ? reply : JSON.stringify(reply));
  });
  await api.post(`${G}/specifications`, SPECIFICATION);
});
beforeEach(() => {
  [calls, script] = [[], []];
  return bind();
});
afterAll(() => Promise.all([api.stop(), desk.close()]));

const bind = (settings) =>
  api.put(`${G}/targets/desk`, {
    specification: 'line-desk',
    url: `${desk.url}/api/v2/`,
    retryBaseMs: 10,
    ...settings,
  });
const invoke = (rest, headers) =>
  api.post(
    `${G}/interactions`,
    {
      target: 'desk',
      operationId: 'createLine',
      ...(!rest?.operationId && !rest?.xml && { body: { speed: 10 } }),
      ...rest,
    },
    headers,
  );
const read = async (id) => (await api.get(`${G}/interactions/${id}`)).body;
const ended = async (answer) => {
  const { id } = (await answer).body;
  return until(async () => ['completed', 'fallout'].includes((await read(id)).state) && read(id));
};
const onLine = (operationId) => ({ operationId, parameters: { path: { id: '1' } } });

describe('a specification', () => {
  it('is the same in JSON, and cannot change under its version', async () => {
    const document = (await api.get(`${G}/specifications/line-desk/2.1.0`)).body;
    const changed = { ...document, servers: [] };
    expect([
      (await api.post(`${G}/specifications`, document)).status,
      (await api.post(`${G}/specifications`, changed)).status,
    ]).toEqual([200, 409]);
  });

  it('may be OpenAPI 3.1 with webhooks', async () => {
    const body = {
      requestBody: { content: { 'application/json': { schema: { type: ['object', 'null'] } } } },
    };
    const document = {
      openapi: '3.1.0',
      info: { title: 'New', version: '1' },
      webhooks: { done: { post: { operationId: 'done', ...body } } },
    };
    expect((await api.post(`${G}/specifications`, document)).body.operations).toMatchObject([
      { operationId: 'done', listener: true },
    ]);
  });

  it.each([
    ['api/v2', 'api/v3', 'info.version is 2.1.0, but the server URL is'],
    ['api/v2', 'api/v2.0', 'info.version is 2.1.0'],
    ['operationId: getLine', 'operationId: createLine', 'createLine'],
    ['operationId: getLine', '', 'GET /lines/{id} has no operationId'],
    ["backup: {$ref: '#", "backup: {$ref: 'other.yaml#", 'which is not fetched'],
    ["backup: {$ref: '#/components/schemas/Line", "backup: {$ref: '#/components/schemas/None", 'None'],
    ['openapi: 3.0.3', '', 'neither "openapi" nor "swagger"'],
  ])('is refused with %s replaced by %s', async (from, to, message) => {
    expect(await api.post(`${G}/specifications?name=bad`, SPECIFICATION.replace(from, to))).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining(message) },
    });
  });
});

describe('a call', () => {
  it('has its defaults, its parameters in their style, and a correlation id', async () => {
    const { body } = await invoke({ body: { speed: 5, note: null, labels: { any: 'thing' } } });
    await invoke({
      operationId: 'getLine',
      parameters: {
        path: { id: 'a/b c' },
        query: { fields: ['x', 'y'], depth: '2' },
        header: { 'x-tenant': 'one' },
      },
    });
    expect([body.state, body.reply.body, JSON.parse(calls[0].body)]).toEqual([
      'completed',
      LINE,
      { speed: 5, note: null, labels: { any: 'thing' }, '@type': 'Line' },
    ]);
    expect(calls).toMatchObject([
      { headers: { 'x-correlation-id': body.id } },
      { url: '/api/v2/lines/a%2Fb%20c?fields=x%2Cy&depth=2', headers: { 'x-tenant': 'one' } },
    ]);
  });

  it.each([
    [{ body: {} }, 'body.speed is required'],
    [
      { body: { speed: 1, backup: { speed: 1, ports: [{ up: 'yes' }] } } },
      'body.backup.ports[0].up must be boolean',
    ],
    [
      { body: { speed: 1, ports: [{ name: `${'a'.repeat(60)}!` }] } },
      'body.ports[0].name must match pattern',
    ],
    [{ body: { speed: 1, colour: 'red' } }, 'body.colour is not in the specification'],
    [{ operationId: 'getLine' }, 'path.id is required'],
    [{ operationId: 'getLine', parameters: { path: { id: '..' } } }, 'path.id cannot be ".."'],
    [
      { operationId: 'getLine', parameters: { path: { id: '1' }, query: { depth: 0 } } },
      'query.depth must be > 0',
    ],
    [
      { operationId: 'getLine', parameters: { path: { id: '1' }, header: { 'X-Tenant': 'a\r\nb: c' } } },
      'header.X-Tenant cannot be set',
    ],
    [{ operationId: 'none' }, 'operationId must be one of createLine'],
    [{ waitFor: { when: 'a = ' } }, 'waitFor.when'],
    [{ target: 'other' }, 'The target other is not bound'],
  ])('is not made for %j', async (request, message) => {
    expect([await invoke(request), calls]).toMatchObject([
      { status: 400, body: { message: expect.stringContaining(message) } },
      [],
    ]);
  });

  it.each([
    ['strip', undefined],
    ['keep', 'red'],
  ])('can %s unknown data, both ways', async (setting, colour) => {
    await bind({ unknownOutgoing: setting, unknownIncoming: setting });
    script = [{ reply: { ...LINE, colour: 'red' } }];
    const { body } = await invoke({ body: { speed: 1, colour: 'red' } });
    expect([JSON.parse(calls[0].body).colour, body.reply.body.colour]).toEqual([colour, colour]);
  });

  it('is converted between XML and JSON by the schema', async () => {
    const xml =
      '<Line id="7"><_type>Line</_type><speed>10</speed><ports><name>a</name><up>true</up></ports></Line>';
    const json = { id: '7', '@type': 'Line', speed: 10, ports: [{ name: 'a', up: true }] };
    script = [{ reply: json }, { status: 200, reply: xml, head: { 'content-type': 'application/xml' } }];
    const fromXml = await invoke({ xml });
    const toXml = await invoke({ ...onLine('putLineAsXml'), body: json });
    const whole = `<?xml version="1.0" encoding="UTF-8"?>${xml}`;
    expect([JSON.parse(calls[0].body), fromXml.body.reply.xml, calls[1].body, toXml.body.reply.body]).toEqual(
      [json, whole, whole, json],
    );
  });

  it('is made once for one id', async () => {
    const answers = await Promise.all(Array.from({ length: 5 }, () => invoke({ id: 'once' })));
    expect([answers.map(({ status }) => status).sort(), calls.length]).toEqual([
      [200, 200, 200, 200, 201],
      1,
    ]);
  });

  it('keeps to the concurrency limit', async () => {
    await bind({ concurrency: 2 });
    let [running, most] = [0, 0];
    const before = async () => {
      most = Math.max(most, ++running);
      await sleep(30);
      running--;
    };
    script = Array(8).fill({ before });
    const states = await Promise.all(Array.from({ length: 8 }, async () => (await ended(invoke())).state));
    expect([most, states]).toEqual([2, Array(8).fill('completed')]);
  });
});

describe('a failure', () => {
  it.each([
    ['503', {}, {}, [{ status: 503 }], 'completed', 'taken', 2],
    ['400', {}, {}, [{ status: 400 }], 'fallout', 'none', 1],
    ['500 to a POST', {}, {}, [{ status: 500 }], 'fallout', 'unknown', 1],
    ['a dropped POST', {}, {}, [{ drop: true }], 'fallout', 'unknown', 1],
    [
      'a dropped POST with an idempotency key',
      { idempotencyHeader: 'Idempotency-Key' },
      {},
      [{ drop: true }],
      'completed',
      'taken',
      2,
    ],
    [
      'a dropped DELETE, and then a 404',
      {},
      onLine('deleteLine'),
      [{ drop: true }, { status: 404 }],
      'completed',
      'taken',
      2,
    ],
    [
      '502 each time',
      { retries: 2 },
      onLine('getLine'),
      Array(9).fill({ status: 502 }),
      'fallout',
      'unknown',
      3,
    ],
    ['a reply that breaks the schema', {}, {}, [{ reply: { speed: 1 } }], 'fallout', 'taken', 1],
    [
      'a Retry-After past the deadline',
      {},
      {},
      [{ status: 429, head: { 'retry-after': '86400' } }],
      'fallout',
      'none',
      1,
    ],
  ])(
    'such as %s is repeated only where that is safe',
    async (_name, settings, request, answers, ...expected) => {
      await bind(settings);
      script = answers;
      const { state, effect } = await ended(invoke(request));
      expect([state, effect, calls.length]).toEqual(expected);
    },
  );

  it('waits as long as Retry-After says', async () => {
    script = [{ status: 429, head: { 'retry-after': '1' } }];
    await ended(invoke());
    expect(calls[1].time - calls[0].time).toBeGreaterThanOrEqual(1000);
  });

  it('to connect is repeated, and silence ends at the deadline', async () => {
    await bind({ url: `http://127.0.0.1:${await freePort()}`, retries: 2 });
    expect(await ended(invoke())).toMatchObject({
      effect: 'none',
      attempts: 3,
      error: expect.stringContaining('ECONNREFUSED'),
    });
    await bind();
    script = [{ before: () => sleep(1500) }];
    expect((await ended(invoke({ deadlineMs: 200 }))).error).toMatch(
      /desk did not answer within \d+ ms. The call may have taken effect/,
    );
    expect((await ended(invoke({ deadlineMs: 500, waitFor: { event: 'onLine' } }))).error).toBe(
      'desk did not send onLine by the deadline',
    );
  });

  it('of the gateway in mid-call leaves a POST in doubt, and repeats a GET', async () => {
    await bind({ timeoutMs: 1500 });
    script = Array(2).fill({ before: () => sleep(1400) });
    const started = [{}, onLine('getLine')].map((request) => invoke(request, { prefer: 'respond-async' }));
    await Promise.all([...started, until(() => calls.length === 2)]);
    await api.halt('SIGKILL');
    await api.launch();
    expect(await Promise.all(started.map(ended))).toMatchObject([
      { state: 'fallout', effect: 'unknown', attempts: 1 },
      { state: 'completed', attempts: 2 },
    ]);
  });
});

describe('an event', () => {
  const waitFor = {
    event: 'lineEvent',
    when: 'event.state = "up"',
    failWhen: 'event.state = "cut" ? "line " & reply.id & " is cut"',
  };
  const send = (body, headers, path = '/listener/lineEvent') =>
    api.post(`${G}/events/desk${path}`, body, headers);

  it('that fits ends the wait, also if it came before the reply', async () => {
    script = [
      { before: ({ headers }) => send({ state: 'up' }, { 'x-correlation-id': headers['x-correlation-id'] }) },
    ];
    expect((await invoke({ waitFor })).body).toMatchObject({
      state: 'completed',
      event: { body: { state: 'up' } },
    });

    const { id } = (await invoke({ waitFor })).body;
    expect([(await send({ correlationId: id, state: 'down' })).status, (await read(id)).state]).toEqual([
      204,
      'waiting',
    ]);
    await send({ correlationId: id, eventType: 'LineEvent', state: 'cut' }, {}, '');
    const { error, history } = await read(id);
    expect([error, history.map(({ type }) => type).sort()]).toEqual([
      'desk reported a failure: line 1 is cut',
      ['call', 'event', 'event', 'fallout', 'reply'],
    ]);
  });

  it.each([
    [{ correlationId: 'nobody', state: 'up' }, undefined, 404, 'has the id nobody'],
    [{ state: 'up' }, undefined, 400, 'neither an X-Correlation-ID'],
    [{ correlationId: 'once' }, undefined, 400, 'body.state is required'],
    [{ correlationId: 'once' }, '/listener/other', 404, 'no listener for /listener/other'],
  ])('such as %j is refused and logged', async (body, path, status, message) => {
    expect(await send(body, {}, path)).toMatchObject({
      status,
      body: { message: expect.stringContaining(message) },
    });
    await until(() => api.output.includes(message));
  });
});

describe('credentials', () => {
  it.each([
    [{ type: 'basic', username: 'me', password: 'pw' }, 'Basic bWU6cHc='],
    [{ type: 'bearer', token: 'abc' }, 'Bearer abc'],
  ])('%j are sent', async (credentials, header) => {
    expect((await bind({ credentials })).body.credentials).toEqual({ type: credentials.type });
    await invoke();
    expect(calls[0].headers.authorization).toBe(header);
  });

  it('for OAuth 2 are traded for a token, which is kept until it is refused', async () => {
    await bind({
      credentials: {
        type: 'oauth2',
        tokenUrl: `${desk.url}/token`,
        clientId: 'id',
        clientSecret: 's p',
        scope: 'lines',
      },
    });
    const token = (value) => ({ status: 200, reply: { access_token: value, expires_in: 600 } });
    script = [token('one'), {}, { status: 401 }, token('two'), {}];
    expect([(await invoke()).body.state, (await invoke()).body.state]).toEqual(['completed', 'completed']);
    const login = `Basic ${btoa('id:s%20p')}`;
    expect([calls[0].body, ...calls.map(({ headers }) => headers.authorization)]).toEqual([
      'grant_type=client_credentials&scope=lines',
      login,
      'Bearer one',
      'Bearer one',
      login,
      'Bearer two',
    ]);
  });

  it('and secrets in payloads are neither shown nor stored in the clear', async () => {
    await bind({ credentials: { type: 'bearer', token: 'hidden-1' } });
    script = [{ reply: { ...LINE, apiKey: 'hidden-2' }, head: { 'set-cookie': 'hidden-3' } }];
    const { id } = (await invoke({ body: { speed: 1, pin: 'hidden-4' } })).body;
    const database = await Database.open(api.database.url, []);
    const stored = await database.scan(
      'SELECT t::text FROM gateway.target t UNION ALL SELECT i::text FROM gateway.interaction i',
      [],
    );
    await database.close();
    expect((await read(id)).request.body).toEqual({ speed: 1, pin: '***', '@type': 'Line' });
    expect(
      JSON.stringify([await read(id), (await api.get(`${G}/targets`)).body, stored, api.output]),
    ).not.toContain('hidden-');
  });
});
