import { Injectable } from '@nestjs/common';
import { basicCredentials, GuardedClient, Peers, type RestClient } from '@trunkline/clients';
import { OWN_DMI } from '@trunkline/contracts';
import { Environment, Lifecycle, MEBIBYTE, messageOf, UrlGuard } from '@trunkline/runtime';
import { DmiError } from '../../errors';
import type { Handle } from '../handles/handle';

export interface DataCall {
  operation: 'read' | 'create' | 'update' | 'patch' | 'delete';
  store: string;
  resourceIdentifier?: string;
  options?: string;
  dataType?: string;
  data?: string;
}

const ALL_STATUSES = Array.from({ length: 300 }, (_, index) => 300 + index);
const MAX_REPLY_BYTES = 64 * MEBIBYTE;

/** Speaks to DMI plugins: SDNC's as a peer, and any other by the URL that was registered, through the guard. */
@Injectable()
export class DmiClient {
  private readonly own: RestClient;
  private readonly guarded: GuardedClient;
  private readonly logins: URL[];
  private readonly timeoutMs: number;

  constructor(peers: Peers, guard: UrlGuard, environment: Environment, lifecycle: Lifecycle) {
    this.own = peers.client('sdnc', { peer: 'SDNC', reconnectDelaysMs: [] });
    this.guarded = new GuardedClient(guard);
    this.logins = environment.urls('TRUNKLINE_NCMP_DMI_LOGINS');
    this.timeoutMs = environment.integer('TRUNKLINE_NCMP_DMI_TIMEOUT_MS', 30_000, { min: 1 });
    lifecycle.addWorker({ start: () => undefined, stop: () => this.guarded.close() });
  }

  async models(handle: Handle, what: 'modules' | 'moduleResources', rest: object = {}): Promise<unknown> {
    const bytes = await this.send(handle.modelDmi, `${pathOf(handle)}/${what}`, {
      ...identityOf(handle),
      ...rest,
    });
    try {
      return JSON.parse(bytes.toString());
    } catch {
      throw new DmiError(`The answer of ${handle.modelDmi} is not JSON`, { 'http-code': 200, body: '' });
    }
  }

  data(handle: Handle, { store, resourceIdentifier, options, ...rest }: DataCall): Promise<Buffer> {
    const query = new URLSearchParams({
      resourceIdentifier: resourceIdentifier ?? '/',
      ...(options && { options }),
    });
    return this.send(
      handle.dataDmi,
      `${pathOf(handle)}/data/ds/${store}?${query.toString().replaceAll('+', '%20')}`,
      { ...rest, ...identityOf(handle) },
    );
  }

  isUp(plugin: string): Promise<boolean> {
    return this.send(plugin, '/actuator/health').then(
      (bytes) => /"status"\s*:\s*"UP"/.test(bytes.toString()),
      () => false,
    );
  }

  private async send(plugin: string, path: string, body?: object): Promise<Buffer> {
    const { status, bytes } = await this.exchange(plugin, body ? 'POST' : 'GET', path, body).catch(
      (error: unknown) => {
        throw new DmiError(`The DMI plugin ${plugin} cannot be reached: ${messageOf(error)}`, {
          'http-code': 503,
          body: '',
        });
      },
    );
    if (status < 300) return bytes;
    const text = bytes.toString('utf8', 0, 4000).replaceAll('\0', '');
    throw new DmiError(`The DMI plugin ${plugin} answered ${status}`, { 'http-code': status, body: text });
  }

  private async exchange(
    plugin: string,
    method: 'GET' | 'POST',
    path: string,
    body?: object,
  ): Promise<{ status: number; bytes: Buffer }> {
    if (plugin === OWN_DMI) return this.own.call(method, path, { body, accept: ALL_STATUSES });
    const url = URL.parse(plugin.replace(/\/+$/, '') + path);
    if (!url || !/^https?:$/.test(url.protocol)) throw new Error('it is not an http or https URL');
    const login = this.logins.find(({ origin }) => origin === url.origin);
    const headers = {
      accept: 'application/json',
      ...(body && { 'content-type': 'application/json' }),
      ...(login && basicCredentials(login)),
    };
    return this.guarded.exchange(url, {
      method,
      headers,
      body: body && JSON.stringify(body),
      timeoutMs: this.timeoutMs,
      maxBytes: MAX_REPLY_BYTES,
    });
  }
}

const pathOf = ({ id }: Handle): string => `/dmi/v1/ch/${encodeURIComponent(id)}`;
const identityOf = (handle: Handle): object => ({
  cmHandleProperties: handle.private,
  moduleSetTag: handle.tag,
});
