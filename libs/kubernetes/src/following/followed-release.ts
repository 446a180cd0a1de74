import type { Database, Transaction } from '@trunkline/database';
import { messageOf } from '@trunkline/runtime';
import type { ClusterRegistry } from '../clusters/cluster-registry';
import { keyOf, type KubeObject, type ObjectRef, podsIn } from '../objects';
import { isGoing, type Member, type Release } from '../releases/release';
import type { ReleaseRepository } from '../releases/release.repository';
import { entryFor, type EntryMarks, type InventoryMirror } from './inventory-mirror';
import { pending } from './readiness';
import { Repeater } from './repeater';
import { type Finding, liveObjects, summarize, survey } from './survey';
import type { Watches } from './watches';

export type ObjectChanges = Record<'created' | 'modified' | 'deleted', ObjectRef[]>;

export interface Observation extends ObjectChanges {
  /** The summary is another, or the release has been forgotten. */
  isNews: boolean;
}

/** An app's part in following its releases. */
export interface Keeper {
  marksOf(release: Release, object: KubeObject): EntryMarks;
  /** Called in the transaction that records the observation. */
  observed(transaction: Transaction, release: Release, observation: Observation): Promise<void>;
}

export interface Surroundings {
  database: Database;
  repository: ReleaseRepository;
  clusters: ClusterRegistry;
  watches: Watches;
  keeper: Keeper;
  forgotten(release: Release): void;
}

/** Helm gives every object of a release this label. It spares watching other Secrets, such as Helm's own. */
const BY_HELM = 'app.kubernetes.io/managed-by=Helm';

/** Looks at a release whenever one of its objects changes, and passes on what is new. */
export class FollowedRelease {
  private readonly looks: Repeater;

  constructor(
    private release: Release,
    private readonly mirror: InventoryMirror | undefined,
    private readonly around: Surroundings,
  ) {
    this.looks = new Repeater(`release ${release.name}`, () => this.look());
    this.looks.wake();
  }

  update(release: Release): void {
    this.release = release;
    this.looks.wake();
  }

  async stop(): Promise<void> {
    await this.looks.stop();
    this.around.watches.forget(this.looks.wake);
  }

  private async look(): Promise<void> {
    const { release, around } = this;
    if (release.state === 'changing') return;
    const findings = await survey(release, {
      get: (member) => this.get(release, member),
      podsOf: ({ kind, name, namespace }) =>
        around.watches.find(release.cluster, podsIn(namespace), `${kind}/${name}`, this.looks.wake),
    });
    const complete = !findings.some(({ unreadable }) => unreadable);
    const nodes = findings.flatMap(({ object }) =>
      object ? [entryFor(object, around.keeper.marksOf(release, object))] : [],
    );
    // A&AI comes first, so that what is reported ready is in the inventory. But its absence holds no report back.
    let lag: unknown;
    await this.mirror?.show(release, nodes, complete).catch((error: unknown) => (lag = error));

    const isEmpty = isGoing(release) && findings.length === 0;
    const summary = isEmpty ? pending(messageOf(lag)) : summarize(release, findings);
    const seen = { ...(!complete && release.seen), ...seenIn(findings) };
    const changes = changesBetween(release.seen, seen);
    const isOver = isEmpty && !lag;
    const isNews = isOver || JSON.stringify(summary) !== JSON.stringify(release.summary);
    if (isNews || Object.values(changes).some((refs) => refs.length > 0)) {
      const recorded = await around.database.transaction(async (transaction) => {
        const holds = await (isOver
          ? around.repository.forget(transaction, release)
          : around.repository.observe(transaction, release, summary, seen));
        if (holds) await around.keeper.observed(transaction, release, { ...changes, isNews });
        return holds;
      });
      if (recorded) Object.assign(release, { summary, seen });
      // A release of the same name may have been made since.
      if (recorded && isOver && this.release === release) around.forgotten(release);
    }
    const trouble = lag ? messageOf(lag) : findings.find(({ unreadable }) => unreadable)?.verdict.reason;
    if (trouble) throw new Error(trouble);
  }

  private async get(release: Release, member: Member): Promise<KubeObject | undefined> {
    const { apiVersion, kind, namespace, name, generation = 0 } = member;
    const interest = { apiVersion, kind, namespace, labelSelector: BY_HELM };
    const [copy] = await this.around.watches.find(release.cluster, interest, name, this.looks.wake);
    // The watch may not have caught up with Helm yet.
    const isCurrent = copy && (copy.metadata.generation ?? 0) >= generation;
    const object = isCurrent
      ? copy
      : await liveObjects(await this.around.clusters.api(release.cluster)).get(member);
    // What is left under the name of a removed object may be another release's by now.
    const owner = object?.metadata.annotations?.['meta.helm.sh/release-name'];
    return isGoing(release) && owner !== release.name ? undefined : object;
  }
}

function seenIn(findings: Finding[]): Release['seen'] {
  return Object.fromEntries(
    findings.flatMap(({ ref, object }) =>
      object ? [[keyOf(ref), { ...ref, version: object.metadata.resourceVersion }]] : [],
    ),
  );
}

function changesBetween(before: Release['seen'], now: Release['seen']): ObjectChanges {
  const among = (seen: Release['seen'], test: (key: string) => boolean): ObjectRef[] =>
    Object.entries(seen).flatMap(([key, ref]) => (test(key) ? ref : []));
  return {
    created: among(now, (key) => !before[key]),
    modified: among(now, (key) => key in before && before[key]?.version !== now[key]?.version),
    deleted: among(before, (key) => !now[key]),
  };
}
