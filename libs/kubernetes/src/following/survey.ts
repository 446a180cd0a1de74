import { messageOf } from '@trunkline/runtime';
import type { ClusterApi } from '../clusters/cluster-api';
import { hasPods, type KubeObject, type ObjectRef, podsIn, refOf, shown, workloadsOf } from '../objects';
import { isGoing, type Member, type Release, type Summary } from '../releases/release';
import { pending, READY, readinessOf } from './readiness';

export interface ObjectSource {
  get(member: Member): Promise<KubeObject | undefined>;
  podsOf(workload: ObjectRef): Promise<KubeObject[]>;
}

export interface Finding {
  ref: ObjectRef;
  /** Absent if it is not there, or could not be read. */
  object?: KubeObject;
  verdict: Summary;
  unreadable?: boolean;
  /** A workload's pod explains the workload's verdict and has no say of its own. */
  isDerived?: boolean;
}

export function liveObjects(api: ClusterApi): ObjectSource {
  const pods = new Map<string | undefined, Promise<KubeObject[]>>();
  return {
    async get(member) {
      const object = await api.get(member);
      return object && shown(object);
    },
    async podsOf({ kind, name, namespace }) {
      const inNamespace = pods.get(namespace) ?? api.list(podsIn(namespace));
      pods.set(namespace, inNamespace);
      return (await inNamespace).filter((pod) => workloadsOf(pod).includes(`${kind}/${name}`)).map(shown);
    },
  };
}

/** Looks at each object of a release, and at the pods of its workloads. One that cannot be read spoils no other. */
export async function survey(release: Release, source: ObjectSource): Promise<Finding[]> {
  const members = release.state === 'abandoned' ? [] : release.objects;
  const findings = await Promise.all(
    members.map((member) =>
      examine(member, source).catch((error: unknown): Finding[] => [
        { ref: member, verdict: pending(messageOf(error)), unreadable: true },
      ]),
    ),
  );
  return findings.flat().filter(({ object, unreadable }) => !isGoing(release) || object || unreadable);
}

async function examine(member: Member, source: ObjectSource): Promise<Finding[]> {
  const [object, pods] = await Promise.all([
    source.get(member),
    hasPods(member) ? source.podsOf(member) : [],
  ]);
  const derived = pods.map((pod) => ({
    ref: refOf(pod),
    object: pod,
    verdict: readinessOf(pod),
    isDerived: true,
  }));
  const own = object ? readinessOf(object) : member.expires ? READY : pending('it is missing');
  const cause = own.usable ? undefined : derived.find(({ verdict }) => !verdict.usable);
  const verdict = cause ? { ...own, reason: `${own.reason ?? ''} (${describe(cause)})` } : own;
  return [{ ref: object ? refOf(object) : member, object, verdict }, ...derived];
}

const describe = ({ ref, verdict }: Finding): string =>
  `${ref.kind} ${ref.name}: ${verdict.reason ?? 'it is still there'}`;

const MAX_REASONS = 3;

export function summarize(release: Release, findings: Finding[]): Summary {
  const judged = findings.filter(({ isDerived }) => !isDerived);
  const failures = judged.filter(({ verdict }) => verdict.status === 'Failed');
  const obstacles = judged.filter(({ verdict }) => !verdict.usable);
  const open = judged.filter(({ verdict }) => verdict.status !== 'Ready');
  const worst = isGoing(release) ? findings : [failures, obstacles, open].find((each) => each.length > 0);
  if (!worst) return READY;
  return {
    status: worst === failures ? 'Failed' : 'Pending',
    reason: worst.slice(0, MAX_REASONS).map(describe).join('; '),
    usable: worst === open,
  };
}
