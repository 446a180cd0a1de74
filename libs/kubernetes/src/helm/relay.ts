import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import type { ClusterApi } from '../clusters/cluster-api';

const ASKED = ['accept', 'accept-encoding', 'content-type', 'content-length', 'user-agent', 'if-none-match'];
const ANSWERED = [
  'content-type',
  'content-encoding',
  'etag',
  'retry-after',
  'warning',
  'cache-control',
  'vary',
];
const SILENT_WATCH_MS = 3_600_000;

/**
 * The way to a cluster for one run of Helm: a loopback port and a secret path. So no credential is written to disk,
 * the URL guard sees Helm's calls too, and a Helm that outlives this process can no longer change anything.
 */
export class Relay {
  /** Why the cluster could not be called, which Helm cannot know. */
  failure: unknown;
  private readonly prefix = `/${randomBytes(16).toString('hex')}`;
  private readonly server = createServer((request, response) => void this.pass(request, response));

  constructor(private readonly api: ClusterApi) {}

  async open(): Promise<string> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}${this.prefix}`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async pass(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = 'GET', url = '' } = request;
    if (!url.startsWith(`${this.prefix}/`)) return void response.writeHead(403).end();
    const left = new AbortController();
    response.on('close', () => response.writableFinished || left.abort());
    try {
      const reply = await this.api.send(method, url.slice(this.prefix.length), {
        headers: only(ASKED, request.headers) as Record<string, string>,
        body: method === 'GET' ? undefined : request,
        signal: left.signal,
        patienceMs: url.includes('watch=true') ? SILENT_WATCH_MS : undefined,
      });
      this.failure = undefined;
      response.writeHead(reply.statusCode, only(ANSWERED, reply.headers)).flushHeaders();
      await pipeline(reply.body, response);
    } catch (error) {
      if (response.headersSent || left.signal.aborted) return void response.destroy();
      this.failure = error;
      response.writeHead(502).end();
    }
  }
}

const only = <Value>(names: string[], headers: Record<string, Value>): Record<string, Value> =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => names.includes(name)));
