import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Api, serverTemplate, TestPlatform, until } from '@trunkline/testing';

const SECRET = 'a-secret-for-this-test';
let api, heat;

const logIn = (password) =>
  api.post('/sandbox/identity/v3/auth/tokens', {
    auth: {
      identity: { methods: ['password'], password: { user: { name: 'sandbox', password } } },
      scope: { project: { id: 'sandbox' } },
    },
  });

beforeAll(async () => {
  api = await TestPlatform.start(['sandbox', 'aai'], { TRUNKLINE_SERVICE_SECRET: SECRET });
  const { body: system } = await api.get('/aai/v27/nodes/esr-system-info/sandbox', {
    'x-trunkline-service': SECRET,
  });
  const { body, headers } = await logIn(system.password);
  heat = new Api(body.token.catalog[0].endpoints[0].url, { 'x-auth-token': headers.get('x-subject-token') });
});
afterAll(() => api.stop());

const create = (name, rest = {}) =>
  heat.post('/stacks', { stack_name: name, template: serverTemplate(), ...rest });
const statusOf = async (name) =>
  (await api.get('/sandbox/stacks')).body.find((stack) => stack.name === name)?.status;

describe('the sandbox', () => {
  it('refuses a wrong password, and a token for another project', async () => {
    expect((await logIn('guess')).status).toBe(401);
    expect((await heat.get('/../other/stacks')).status).toBe(401);
  });

  it('works out outputs and nested servers from the template', async () => {
    const template = {
      heat_template_version: '2016-10-14',
      parameters: { site: { type: 'string' } },
      resources: {
        pool: {
          type: 'OS::Heat::ResourceGroup',
          properties: { count: 2, resource_def: { type: 'one.yaml', properties: { x: '%index%' } } },
        },
      },
      outputs: {
        greeting: {
          value: { str_replace: { template: 'at SITE', params: { SITE: { get_param: 'site' } } } },
        },
      },
    };
    const { body } = await create('nested', {
      template,
      environment: { parameters: { site: 'Oslo' } },
      files: { 'one.yaml': serverTemplate('x') },
    });
    const path = `/stacks/nested/${body.stack.id}`;
    expect((await heat.get(path)).body.stack.outputs).toEqual([
      { output_key: 'greeting', output_value: 'at Oslo' },
    ]);
    const servers = async (depth) =>
      (await heat.get(`${path}/resources?nested_depth=${depth}`)).body.resources.filter(
        (each) => each.resource_type === 'OS::Nova::Server',
      );
    expect([(await servers(0)).length, (await servers(5)).length]).toEqual([0, 2]);
  });

  it.each([
    ['1st', {}, 'StackValidationFailed'],
    ['missing', { template: serverTemplate('flavor') }, 'UserParameterMissing'],
    ['unknown', { parameters: { colour: 'red' } }, 'UnknownUserParameter'],
    ['unsent', { template: `${serverTemplate()}  x: {type: gone.yaml}` }, 'StackValidationFailed'],
  ])('refuses the stack %s as Heat would', async (name, rest, type) => {
    expect(await create(name, rest)).toMatchObject({ status: 400, body: { error: { type } } });
  });

  it('refuses a name in use', async () => {
    await create('twice');
    expect(await create('twice')).toMatchObject({ status: 409, body: { error: { type: 'StackExists' } } });
  });

  it('strikes as often as a fault says, and only where it says', async () => {
    await api.put('/sandbox/faults', [
      { operation: 'createStack', nameContains: 'flaky', times: '2', fail: 'transient' },
      { operation: 'createStack', nameContains: 'doomed', fail: 'permanent' },
    ]);
    const statuses = [];
    for (const name of ['fine', 'flaky', 'flaky', 'flaky', 'doomed'])
      statuses.push((await create(name)).status);
    expect([statuses, await statusOf('flaky'), await statusOf('doomed')]).toEqual([
      [201, 503, 503, 201, 201],
      'CREATE_COMPLETE',
      'CREATE_FAILED',
    ]);
    expect((await api.put('/sandbox/faults', [{ operation: 'explode' }])).body.error.message).toContain(
      '[0].operation must be one of',
    );
  });

  it('frees the name after a delayed delete', async () => {
    await api.put('/sandbox/faults', [{ operation: 'deleteStack', delayMs: 100 }]);
    await heat.delete(`/stacks/brief/${(await create('brief')).body.stack.id}`);
    await until(async () => (await statusOf('brief')) === undefined);
    expect((await create('brief')).status).toBe(201);
  });

  it('keeps its stacks, faults and tokens across a restart', async () => {
    const faults = [{ operation: 'createStack', delayMs: 3_600_000 }];
    await api.put('/sandbox/faults', faults);
    await create('slow');
    await api.halt();
    await api.launch();
    expect((await heat.get('/stacks?name=slow')).body.stacks).toMatchObject([
      { stack_status: 'CREATE_IN_PROGRESS' },
    ]);
    expect((await api.get('/sandbox/faults')).body).toEqual(faults);
  });
});
