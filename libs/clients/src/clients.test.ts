import { afterAll, afterEach, describe, expect, it } from '@jest/globals';
import { Environment, isTransient, UrlGuard, withRequestId } from '@trunkline/runtime';
import { serve } from '@trunkline/testing';
import { closeConnections } from './connections';
import { GuardedClient } from './guarded-client';
import { Peers } from './peers';

const servers = [];
const started = async (handler) => servers[servers.push(await serve(handler)) - 1];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));
afterAll(closeConnections);

const clientFor = (url) =>
  new Peers(
    new Environment({ TRUNKLINE_AAI_URL: url }),
    { url: 'http://127.0.0.1', apps: [] },
    'ours',
  ).client('aai', { peer: 'A&AI' });

describe('a peer client', () => {
  const echo = (request, _body, response) => response.end(JSON.stringify(request.headers));

  it('carries the request id and the service credential', async () => {
    const client = clientFor((await started(echo)).url);
    expect(await withRequestId('r1', () => client.json('GET', '/'))).toMatchObject({
      'x-request-id': 'r1',
      'x-trunkline-service': 'ours',
    });
  });

  it('sends a peer with its own credentials only those', async () => {
    const headers = await clientFor((await started(echo)).url.replace('//', '//AAI:p%40ss@')).json(
      'GET',
      '/',
    );
    expect(headers.authorization).toBe(`Basic ${btoa('AAI:p@ss')}`);
    expect(headers).not.toHaveProperty('x-trunkline-service');
  });

  it('repeats a call whose connection broke', async () => {
    let calls = 0;
    const { url } = await started((_request, _body, response) =>
      ++calls === 1 ? response.destroy() : response.end('"second"'),
    );
    expect(await clientFor(url).json('GET', '/')).toBe('second');
  });

  it.each([
    [400, false],
    [429, true],
    [503, true],
  ])('knows whether %i is worth retrying', async (status, transient) => {
    const { url } = await started((_request, _body, response) => response.writeHead(status).end('why'));
    const error = await clientFor(url)
      .json('GET', '/')
      .catch((thrown) => thrown);
    expect([error.message, isTransient(error)]).toEqual([`A&AI answered ${status}: why`, transient]);
  });

  it('names the setting that is missing', async () => {
    await expect(clientFor(undefined).json('GET', '/')).rejects.toThrow('TRUNKLINE_AAI_URL is not set');
  });
});

describe('the guarded client', () => {
  // Both names lead to this test's own servers; only the allow-list tells them apart.
  async function postThroughRedirect(outboundAllowList) {
    const received = [];
    const final = await started((request, body, response) =>
      response.end(void received.push([body.toString(), request.headers.authorization])),
    );
    const location = final.url.replace('127.0.0.1', 'second.test');
    const first = await started((_request, _body, response) => response.writeHead(307, { location }).end());
    const client = new GuardedClient(
      new UrlGuard({ loopbackOnly: true, outboundAllowList }, async () => [
        { address: '127.0.0.1', family: 4 },
      ]),
    );
    const outcome = await client
      .post(first.url.replace('127.0.0.1', 'user:secret@first.test'), 'hello')
      .catch((error) => error.message);
    await client.close();
    return { outcome, received };
  }

  it('follows a redirect without taking the credentials along', async () => {
    expect(await postThroughRedirect(['*.test'])).toEqual({
      outcome: 200,
      received: [['"hello"', undefined]],
    });
  });

  it('checks where a redirect leads', async () => {
    expect(await postThroughRedirect(['first.test'])).toEqual({
      outcome: expect.stringContaining('TRUNKLINE_OUTBOUND_ALLOW'),
      received: [],
    });
  });
});
