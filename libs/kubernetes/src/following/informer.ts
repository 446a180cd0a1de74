import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ClusterApi, queryOf } from '../clusters/cluster-api';
import { type Collection, type KubeObject, shown } from '../objects';

export interface Interest extends Collection {
  labelSelector?: string;
}

export interface Listener {
  /** One of the two is absent for an object that has come or gone. */
  changed(now: KubeObject | undefined, before: KubeObject | undefined): void;
  /** The cluster has been lost, or found again. */
  interrupted(): void;
}

/** The server ends a watch after this, so a longer silence is a dead connection. */
const WATCH_SECONDS = 120;

const nameOf = ({ metadata }: KubeObject): string => `${metadata.namespace ?? ''}/${metadata.name}`;

/** A copy of a collection, kept current by a watch until it is closed. */
export class Informer {
  readonly objects = new Map<string, KubeObject>();
  private readonly closing = new AbortController();
  private readonly firstList = Promise.withResolvers<undefined>();
  private failure: Error | undefined;

  constructor(
    private readonly connect: () => Promise<ClusterApi>,
    private readonly interest: Interest,
    private readonly listener: Listener,
  ) {
    void this.follow();
  }

  get isFailing(): boolean {
    return this.failure !== undefined;
  }

  /** Rejects, with the cause, while the copy cannot be trusted. */
  async current(): Promise<void> {
    await this.firstList.promise;
    if (this.failure) throw this.failure;
  }

  close(): void {
    this.closing.abort();
    this.failure = new Error('The watch has been closed');
    this.firstList.resolve(undefined);
  }

  private async follow(): Promise<void> {
    const { signal } = this.closing;
    for (let failures = 0; !signal.aborted;) {
      const started = Date.now();
      try {
        let version = await this.list();
        while (version) version = await this.watch(version);
      } catch (error) {
        if (this.closing.signal.aborted) return;
        const isNews = this.failure?.message !== (error as Error).message;
        this.failure = error as Error;
        this.firstList.resolve(undefined);
        if (isNews) this.listener.interrupted();
      }
      failures = Date.now() - started > 30_000 ? 0 : failures + 1;
      await sleep(Math.min(100 * 2 ** failures, 10_000), undefined, { signal }).catch(() => undefined);
    }
  }

  /** Resolves to undefined if the cluster does not serve the kind. */
  private async list(): Promise<string | undefined> {
    const { labelSelector } = this.interest;
    const { items, version } = await (await this.connect()).snapshot(this.interest, { labelSelector });
    const names = new Set(items.map(nameOf));
    for (const [name, object] of this.objects) if (!names.has(name)) this.take('DELETED', object);
    for (const object of items) this.take('MODIFIED', object);
    const wasLost = this.failure !== undefined;
    this.failure = undefined;
    this.firstList.resolve(undefined);
    if (wasLost) this.listener.interrupted();
    return version;
  }

  /** Resolves to the version from which to go on, or to undefined if the collection must be listed again. */
  private async watch(from: string): Promise<string | undefined> {
    const api = await this.connect();
    const query = queryOf({
      watch: 'true',
      allowWatchBookmarks: 'true',
      resourceVersion: from,
      timeoutSeconds: String(WATCH_SECONDS),
      labelSelector: this.interest.labelSelector,
    });
    const started = Date.now();
    const { statusCode, body } = await api.send(
      'GET',
      `${(await api.pathOf(this.interest)) ?? ''}?${query}`,
      {
        signal: this.closing.signal,
        patienceMs: (WATCH_SECONDS + 15) * 1000,
      },
    );
    let version = from;
    try {
      // A user who may list but not watch is served by the next list.
      if (statusCode !== 200) return undefined;
      for await (const line of createInterface({ input: body })) {
        const { type, object } = JSON.parse(line) as { type: string; object: KubeObject };
        if (type === 'ERROR') return undefined;
        version = object.metadata.resourceVersion ?? version;
        if (type !== 'BOOKMARK') this.take(type, object);
      }
    } catch {
      // Whether the cluster is lost shows in the next list.
      return undefined;
    } finally {
      body.on('error', () => undefined).destroy();
    }
    return Date.now() - started < 1000 ? undefined : version;
  }

  private take(type: string, object: KubeObject): void {
    const name = nameOf(object);
    const before = this.objects.get(name);
    const now = type === 'DELETED' ? undefined : shown(object);
    if (now?.metadata.resourceVersion === before?.metadata.resourceVersion) return;
    if (now) this.objects.set(name, now);
    else this.objects.delete(name);
    this.listener.changed(now, before);
  }
}
