import type { Readable } from 'node:stream';
import { PeerError } from '@trunkline/clients';
import { asRecord, asText, DomainError, messageOf, type UrlGuard } from '@trunkline/runtime';
import type { Dispatcher } from 'undici';
import { type Collection, type KubeObject, type ObjectRef } from '../objects';
import type { Connection } from './kubeconfig';
import { type Login, logIn } from './login';

export interface ApiCall {
  headers?: Record<string, string>;
  body?: string | Readable;
  signal?: AbortSignal;
  /** How long the answer may fall silent. */
  patienceMs?: number;
}

export type Selectors = Record<string, string | undefined>;

interface ServedKind {
  name: string;
  kind: string;
  namespaced: boolean;
}

const PATIENCE_MS = 30_000;
/** A program or a file may give other credentials by then. */
const LOGIN_MS = 60_000;
const PAGE = '500';

/** The Kubernetes API of one cluster, for objects of any kind. */
export class ClusterApi {
  private login: { result: Promise<Login>; until: number } | undefined;
  private readonly kinds = new Map<string, ServedKind[]>();
  private readonly server: URL;

  constructor(
    readonly name: string,
    private readonly connection: Connection,
    private readonly guard: UrlGuard,
  ) {
    this.server = new URL(connection.cluster.server);
  }

  async send(method: string, path: string, call: ApiCall = {}): Promise<Dispatcher.ResponseData> {
    try {
      const { dispatcher, headers } = await this.loggedIn();
      return await dispatcher.request({
        origin: this.server.origin,
        path: this.server.pathname.replace(/\/$/, '') + path,
        method,
        headers: { ...call.headers, ...headers },
        body: call.body,
        signal: call.signal,
        headersTimeout: PATIENCE_MS,
        bodyTimeout: call.patienceMs ?? PATIENCE_MS,
      });
    } catch (error) {
      throw error instanceof DomainError ? error : this.failure(undefined, messageOf(error));
    }
  }

  /** Undefined stands for 404, except after a POST. */
  async json<Body>(method: string, path: string, body?: unknown): Promise<Body | undefined> {
    const type = method === 'PATCH' ? 'application/merge-patch+json' : 'application/json';
    const headers = { accept: 'application/json', 'content-type': type };
    const reply = await this.send(method, path, { headers, body: body ? JSON.stringify(body) : undefined });
    let answer: unknown;
    const text = await reply.body.text();
    try {
      answer = JSON.parse(text);
    } catch {
      if (reply.statusCode < 300) throw this.failure(reply.statusCode, 'its answer is not JSON');
    }
    if (reply.statusCode < 300) return answer as Body;
    if (reply.statusCode === 404 && method !== 'POST') return undefined;
    throw this.failure(reply.statusCode, asText(asRecord(answer).message) ?? text.slice(0, 300));
  }

  /** Also proves that the credentials are taken, since the version is often open to anybody. */
  async version(): Promise<string> {
    const [about, groups] = await Promise.all(
      ['/version', '/api'].map((path) => this.json<{ gitVersion?: string }>('GET', path)),
    );
    if (!about?.gitVersion || !groups) throw this.failure(404, 'it is not a Kubernetes API server');
    return about.gitVersion;
  }

  /** Undefined if the cluster does not serve the kind. */
  async pathOf({ apiVersion, kind, namespace }: Collection): Promise<string | undefined> {
    if (!/^([a-z\d][a-z\d.-]*\/)?[a-z\d]+$/.test(apiVersion)) return undefined;
    const base = `${apiVersion.includes('/') ? '/apis' : '/api'}/${apiVersion}`;
    const find = () => this.kinds.get(base)?.find((each) => each.kind === kind && !each.name.includes('/'));
    if (!find()) {
      const served = await this.json<{ resources: ServedKind[] }>('GET', base);
      if (served) this.kinds.set(base, served.resources);
    }
    const served = find();
    const place = served?.namespaced && namespace ? `/namespaces/${segment(namespace)}` : '';
    return served && `${base}${place}/${served.name}`;
  }

  async list(collection: Collection, selectors: Selectors = {}): Promise<KubeObject[]> {
    return (await this.snapshot(collection, selectors)).items;
  }

  /** With the version from which changes can be watched. */
  async snapshot(
    { apiVersion, kind, namespace }: Collection,
    selectors: Selectors,
  ): Promise<{ items: KubeObject[]; version?: string }> {
    type Page = { items?: KubeObject[]; metadata: { continue?: string; resourceVersion?: string } };
    const path = await this.pathOf({ apiVersion, kind, namespace });
    const items: KubeObject[] = [];
    let page: Page | undefined;
    do {
      const query = queryOf({ ...selectors, limit: PAGE, continue: page?.metadata.continue });
      page = path === undefined ? undefined : await this.json<Page>('GET', `${path}?${query}`);
      // The items of a list do not say what they are.
      for (const item of page?.items ?? []) items.push({ ...item, apiVersion, kind });
    } while (page?.metadata.continue);
    return { items, version: page?.metadata.resourceVersion };
  }

  get(ref: ObjectRef): Promise<KubeObject | undefined> {
    return this.onObject('GET', ref);
  }

  async create(ref: ObjectRef, object: KubeObject): Promise<void> {
    const path = await this.pathOf(ref);
    if (!path) throw this.failure(404, `it has no kind ${ref.kind} in ${ref.apiVersion}`);
    await this.json('POST', path, object);
  }

  replace(ref: ObjectRef, object: KubeObject): Promise<KubeObject | undefined> {
    return this.onObject('PUT', ref, object);
  }

  patch(ref: ObjectRef, change: object): Promise<KubeObject | undefined> {
    return this.onObject('PATCH', ref, change);
  }

  async delete(ref: ObjectRef, gracePeriodSeconds?: number): Promise<void> {
    await this.onObject('DELETE', ref, { propagationPolicy: 'Background', gracePeriodSeconds });
  }

  failure(status: number | undefined, detail: string): PeerError {
    return new PeerError(`The cluster ${this.name}`, status, detail);
  }

  private async onObject(method: string, ref: ObjectRef, body?: object): Promise<KubeObject | undefined> {
    const path = ref.name === '' ? undefined : await this.pathOf(ref);
    return path === undefined ? undefined : this.json(method, `${path}/${segment(ref.name)}`, body);
  }

  private loggedIn(): Promise<Login> {
    if (!this.login || Date.now() > this.login.until) {
      const { exec, tokenFile } = this.connection.user;
      const result = logIn(this.connection, this.guard);
      this.login = { result, until: exec || tokenFile ? Date.now() + LOGIN_MS : Infinity };
      result.catch(() => (this.login = undefined));
    }
    return this.login.result;
  }
}

function segment(name: string): string {
  if (/^\.\.?$|[/%]/.test(name)) throw new DomainError('invalid', `${name} is not a name in Kubernetes`);
  return encodeURIComponent(name);
}

export function queryOf(parameters: Selectors): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value) query.set(name, value);
  return query.toString();
}
