import type { ClusterRegistry } from '../clusters/cluster-registry';
import { type KubeObject, workloadsOf } from '../objects';
import { Informer, type Interest } from './informer';

type Wake = () => void;

/** An unused watch is kept this long for the next release in its namespace. */
const LINGER_MS = 30_000;

const termsOf = (object: KubeObject | undefined): string[] =>
  object ? [object.metadata.name, ...(object.kind === 'Pod' ? workloadsOf(object) : [])] : [];

function enter<Value>(index: Map<string, Set<Value>>, term: string, value: Value): void {
  index.set(term, (index.get(term) ?? new Set<Value>()).add(value));
}

function leave<Value>(index: Map<string, Set<Value>>, term: string, value: Value): void {
  if (index.get(term)?.delete(value) && index.get(term)?.size === 0) index.delete(term);
}

/** One watch for all who look into a collection. Each is woken only for the names and workloads that it asked about. */
class SharedWatch {
  readonly informer: Informer;
  readonly askers = new Map<string, Set<Wake>>();
  readonly found = new Map<string, Set<KubeObject>>();
  linger: NodeJS.Timeout | undefined;

  constructor(clusters: ClusterRegistry, cluster: string, interest: Interest) {
    this.informer = new Informer(() => clusters.api(cluster), interest, {
      changed: (now, before) => {
        if (before) for (const term of termsOf(before)) leave(this.found, term, before);
        if (now) for (const term of termsOf(now)) enter(this.found, term, now);
        for (const term of [now, before].flatMap(termsOf)) this.askers.get(term)?.forEach((wake) => wake());
      },
      interrupted: () => this.askers.forEach((wakes) => wakes.forEach((wake) => wake())),
    });
  }
}

/** The watches of one follower: one for each kind in each namespace, however many releases are there. */
export class Watches {
  private readonly watches = new Map<string, SharedWatch>();
  private readonly questions = new Map<Wake, Map<string, () => void>>();

  constructor(private readonly clusters: ClusterRegistry) {}

  /** The objects of a name, or the pods of a `Kind/name`. From now on `wake` is called when they change. */
  async find(cluster: string, interest: Interest, term: string, wake: Wake): Promise<KubeObject[]> {
    const key = JSON.stringify([
      cluster,
      interest.apiVersion,
      interest.kind,
      interest.namespace,
      interest.labelSelector,
    ]);
    const watch = this.watches.get(key) ?? new SharedWatch(this.clusters, cluster, interest);
    this.watches.set(key, watch);
    clearTimeout(watch.linger);
    enter(watch.askers, term, wake);
    const questions = this.questions.get(wake) ?? new Map<string, () => void>();
    this.questions.set(
      wake,
      questions.set(key + term, () => this.withdraw(key, watch, term, wake)),
    );
    await watch.informer.current();
    return [...(watch.found.get(term) ?? [])];
  }

  forget(wake: Wake): void {
    this.questions.get(wake)?.forEach((withdraw) => withdraw());
    this.questions.delete(wake);
  }

  close(): void {
    for (const { informer } of this.watches.values()) informer.close();
  }

  private withdraw(key: string, watch: SharedWatch, term: string, wake: Wake): void {
    leave(watch.askers, term, wake);
    if (watch.askers.size > 0) return;
    const close = (): void => {
      watch.informer.close();
      this.watches.delete(key);
    };
    // One that is failing would hand its stale failure to the next release, whose cluster may be back.
    if (watch.informer.isFailing) close();
    else watch.linger = setTimeout(close, LINGER_MS).unref();
  }
}
