import { asList, asNumber, asRecord, asText, type Fields, own } from '@trunkline/runtime';
import { groupAndVersion, type KubeObject } from '../objects';
import type { Summary } from '../releases/release';

type Rule = (spec: Fields, status: Fields) => Summary;

export const READY: Summary = { status: 'Ready', usable: true };
export const pending = (reason: string): Summary => ({ status: 'Pending', reason, usable: false });
const failed = (reason: string): Summary => ({ status: 'Failed', reason, usable: false });

const count = (value: unknown, fallback = 0): number => asNumber(value) ?? fallback;

const conditionOf = (status: Fields, type: string, value: 'True' | 'False'): Fields | undefined =>
  asList(status.conditions)
    .map(asRecord)
    .find((condition) => condition.type === type && condition.status === value);

const explain = ({ reason, message }: Fields): string =>
  [reason, message].map(asText).filter(Boolean).join(': ');

/** Ready when each of the counts has reached what is wanted. */
function reached(wanted: number, counts: Fields): Summary {
  const short = Object.entries(counts).find(([, value]) => count(value) < wanted);
  return short ? pending(`${count(short[1])} of ${wanted} replicas are ${short[0]}`) : READY;
}

const replicaSet: Rule = (spec, status) => reached(count(spec.replicas, 1), { ready: status.readyReplicas });
const isOnDelete = (spec: Fields): boolean => asRecord(spec.updateStrategy).type === 'OnDelete';

const RULES: Record<string, Rule> = {
  'apps/Deployment': (spec, status) => {
    const stuck = conditionOf(status, 'Progressing', 'False');
    if (stuck?.reason === 'ProgressDeadlineExceeded') return failed(explain(stuck));
    const refused = conditionOf(status, 'ReplicaFailure', 'True');
    if (refused) return pending(explain(refused));
    const wanted = count(spec.replicas, 1);
    const verdict = reached(wanted, {
      ready: status.readyReplicas,
      ...(!spec.paused && { updated: status.updatedReplicas }),
    });
    // Until the old pods have gone, they may be the ones that are ready.
    const old = count(status.replicas) - count(status.updatedReplicas);
    return verdict.usable && old > 0 && !spec.paused
      ? pending(`${old} old replicas are still there`)
      : verdict;
  },
  'apps/StatefulSet': (spec, status) => {
    const wanted = count(spec.replicas, 1);
    const held = count(asRecord(asRecord(spec.updateStrategy).rollingUpdate).partition);
    const verdict = reached(wanted, { ready: status.readyReplicas });
    return verdict.usable && !isOnDelete(spec)
      ? reached(wanted - held, { updated: status.updatedReplicas })
      : verdict;
  },
  'apps/DaemonSet': (spec, status) =>
    reached(count(status.desiredNumberScheduled), {
      ready: status.numberReady,
      ...(!isOnDelete(spec) && { updated: status.updatedNumberScheduled }),
    }),
  'apps/ReplicaSet': replicaSet,
  '/ReplicationController': replicaSet,
  'batch/Job': (spec, status) => {
    const failure = conditionOf(status, 'Failed', 'True');
    if (failure) return failed(explain(failure));
    return spec.suspend || conditionOf(status, 'Complete', 'True') ? READY : pending('it has not completed');
  },
  '/Pod': (_spec, status) => {
    if (status.phase === 'Succeeded' || conditionOf(status, 'Ready', 'True')) return READY;
    const containers = [status.initContainerStatuses, status.containerStatuses].flatMap(asList).map(asRecord);
    const causes = [
      ...containers.map(({ state }) => asRecord(state).waiting),
      ...containers.map(({ state }) => asRecord(state).terminated).filter((end) => asRecord(end).exitCode),
      conditionOf(status, 'PodScheduled', 'False'),
      status,
      conditionOf(status, 'Ready', 'False'),
    ];
    const reason = causes.map((cause) => explain(asRecord(cause))).find(Boolean) ?? 'it is not ready';
    return status.phase === 'Failed' ? failed(reason) : pending(reason);
  },
  '/Service': (spec, status) => {
    const addresses = [spec.externalIPs, asRecord(status.loadBalancer).ingress].flatMap(asList);
    return spec.type === 'LoadBalancer' && addresses.length === 0
      ? { ...pending('it has no address from a load balancer yet'), usable: true }
      : READY;
  },
  '/PersistentVolumeClaim': (_spec, { phase }) =>
    phase === 'Bound' ? READY : phase === 'Lost' ? failed('its volume is lost') : pending('it is not bound'),
  'apiextensions.k8s.io/CustomResourceDefinition': (_spec, status) =>
    conditionOf(status, 'Established', 'True') ? READY : pending('it is not established'),
};

/** Any other kind is ready by being there, unless it has a Ready condition that says otherwise. */
const BY_CONDITION: Rule = (_spec, status) => {
  const condition = conditionOf(status, 'Ready', 'False');
  return condition ? pending(explain(condition) || 'it is not ready') : READY;
};

export function readinessOf({ apiVersion, kind, metadata, spec, status }: KubeObject): Summary {
  if (metadata.deletionTimestamp) return pending('it is being deleted');
  const { group } = groupAndVersion(apiVersion);
  if (group === 'apps' && count(status?.observedGeneration) < count(metadata.generation))
    return pending('its controller has not seen it yet');
  return (own(RULES, `${group}/${kind}`) ?? BY_CONDITION)(asRecord(spec), asRecord(status));
}
