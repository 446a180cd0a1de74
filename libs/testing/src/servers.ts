import { once } from 'node:events';
import { createServer, type IncomingMessage, request as forward, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export interface TestServer {
  url: string;
  close(): Promise<void>;
}

type Handler = (request: IncomingMessage, body: Buffer, response: ServerResponse) => unknown;

export async function serve(handler: Handler): Promise<TestServer> {
  const server = createServer((request, response) => {
    buffer(request).then(
      (body) => handler(request, body, response),
      () => response.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}

export interface Notification {
  eventId: string;
  eventType: string;
  event: { id: string; externalId: string; state: string };
}

/** A BSS's listener. It keeps what it is sent, unless `status` is set to refuse. */
export async function startListener(onEvent?: (notification: Notification) => void) {
  const state = { status: 204, refused: 0, events: [] as Notification[] };
  const server = await serve((_request, body, response) => {
    const notification = JSON.parse(body.toString()) as Notification;
    if (state.status >= 300) state.refused++;
    else if (onEvent) onEvent(notification);
    else state.events.push(notification);
    response.writeHead(state.status).end();
  });
  return Object.assign(state, server);
}

export interface Interference {
  status: number;
  /** Let the call take effect before the failure is reported. */
  afterEffect?: boolean;
}

/** Passes calls on to a test's own platform, except those for which `interfere` names a failure. */
export async function startFaultProxy(target: string) {
  const state: {
    interfere?: (call: { method: string; url: string; body: string }) => Interference | undefined;
  } = {};
  const server = await serve(({ method = '', url = '', headers }, body, response) => {
    const fault = state.interfere?.({ method, url, body: body.toString() });
    const fail = (status: number) => response.writeHead(status).end('injected failure');
    if (fault && !fault.afterEffect) return fail(fault.status);
    return forward(target + url, { method, headers }, (reply) => {
      if (fault) reply.resume().on('end', () => fail(fault.status));
      else reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    })
      .on('error', () => response.destroy())
      .end(body);
  });
  return Object.assign(state, server);
}
