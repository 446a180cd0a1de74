import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { TestPlatform, until } from '@trunkline/testing';
import { startSalt } from './salt-lab';

const RESULT = 'org.onap.appc.adaptor.saltstack';
const WRITE = `write:\n  file.managed:\n    - name: {{ pillar['path'] | json }}\n    - contents_pillar: text\n    - contents_newline: false\n`;
const FAIL =
  'break:\n  test.configurable_test_state:\n    - result: false\n    - comment: the disk is full\n';

let api, salt;
beforeAll(async () => {
  salt = await startSalt('fw-1');
  mkdirSync(salt.at('local'));
  api = await TestPlatform.start(['appc', 'aai'], { TRUNKLINE_APPC_SLS_DIR: salt.at('local') });
  await api.put('/appc/v1/servers/lab', salt.server);
  await api.put('/aai/v27/network/generic-vnfs/generic-vnf/v1', {
    'vnf-type': 'firewall',
    'vnf-name': 'fw-1',
  });
  writeFileSync(salt.at('states/write.sls'), WRITE);
  writeFileSync(salt.at('states/fail.sls'), FAIL);
}, 240_000);
afterAll(() => Promise.all([api?.stop(), salt?.stop()]));

const call = async (method, input) =>
  (await api.post(`/appc/v1/saltstack/${method}`, { Server: 'lab', Id: 't', ...input })).body;
const outcome = (results) => [results[`${RESULT}.result.code`], results[`${RESULT}.message`]];

async function act(action, slsName, payload) {
  await api.put(`/appc/v1/actions/firewall/${action}`, { server: 'lab', slsName });
  const header = {
    timestamp: new Date().toISOString(),
    'api-ver': '2.00',
    'originator-id': 'test',
    'request-id': action,
  };
  const input = {
    'common-header': header,
    action,
    'action-identifiers': { 'vnf-id': 'v1' },
    payload: JSON.stringify(payload),
  };
  await api.post(`/restconf/operations/appc-provider-lcm:${action.toLowerCase()}`, { input });
  return until(
    async () =>
      (await api.get(`/appc/v1/requests/${action}`)).body.find(({ status }) => status.code !== 100)?.status,
  );
}

describe('real Salt behind a real sshd', () => {
  it('applies the state of an LCM action, with values that would mean something to a shell', async () => {
    const text = `it's $(touch ${salt.at('escaped')}) \`id\` "; # a=b, ø 🙂\nnext: 010`;
    expect(await act('Configure', 'write', { path: salt.at('written file'), text })).toEqual({
      code: 400,
      message: 'SUCCESS',
    });
    expect([readFileSync(salt.at('written file'), 'utf8'), existsSync(salt.at('escaped'))]).toEqual([
      text,
      false,
    ]);
  });

  it("gives the failure code with Salt's message for a failing state", async () => {
    expect(await act('Restart', 'fail', {})).toEqual({
      code: 401,
      message: 'Saltstack failed with 670: fw-1: break: the disk is full',
    });
  });

  it('gets file parameters and a state file by SFTP', async () => {
    writeFileSync(
      salt.at('local/copy.sls'),
      `${salt.at('copied')}:\n  file.managed:\n    - source: salt://files/new/data.txt\n`,
    );
    const results = await call('reqExecSLSFile', {
      SlsFile: 'copy.sls',
      NodeList: 'fw-*',
      FileParameters: '{"files/new/data.txt": "a \'file\'\\n"}',
    });
    expect([outcome(results), results['t.fw-1.retcode'], readFileSync(salt.at('copied'), 'utf8')]).toEqual([
      ['200', 'Success'],
      '0',
      "a 'file'\n",
    ]);
  });

  it('runs a free command, and reports a missing state and a missing minion', async () => {
    const Cmd = `${salt.server.program} -c ${salt.server.configFolder} '*' test.ping --out=json --static`;
    expect((await call('reqExecCommand', { Cmd, SlsExec: false }))['t.fw-1']).toBe('true');
    expect([
      outcome(await call('reqExecSLS', { SlsName: 'absent.sls' })),
      outcome(await call('reqExecSLS', { SlsName: 'write', NodeList: 'nobody' })),
    ]).toEqual([
      ['670', expect.stringContaining("No matching sls found for 'absent'")],
      ['699', expect.stringContaining('No minions matched')],
    ]);
  });
});
