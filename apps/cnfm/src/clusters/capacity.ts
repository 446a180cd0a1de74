import { type ClusterApi, type KubeObject, podsIn } from '@trunkline/kubernetes';
import { asList, asRecord, asText, own } from '@trunkline/runtime';
import { isSchedulable } from './capabilities';

export const NODES = { apiVersion: 'v1', kind: 'Node' };

/** Cores and bytes. */
export type Amounts = Record<'cpu' | 'memory', number>;

// prettier-ignore
const SUFFIXES: Record<string, number> = {
  n: 1e-9, u: 1e-6, m: 1e-3, k: 1e3, M: 1e6, G: 1e9, T: 1e12, P: 1e15, E: 1e18,
  Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30, Ti: 2 ** 40, Pi: 2 ** 50, Ei: 2 ** 60,
};

export function quantityOf(value: unknown): number {
  const [, number = '0', suffix = ''] =
    /^([\d.]+(?:[eE][+-]?\d+)?)([a-zA-Z]*)$/.exec(asText(value) ?? '') ?? [];
  return Number(number) * (own(SUFFIXES, suffix) ?? 1);
}

function total(lists: unknown[]): Amounts {
  const sum = (name: string): number =>
    lists.reduce<number>((all, list) => all + quantityOf(asRecord(list)[name]), 0);
  return { cpu: Math.round(sum('cpu') * 1000) / 1000, memory: Math.round(sum('memory')) };
}

/** Of the nodes that take pods: what they have, and what the containers on them have asked for. */
export async function capacityOf(api: ClusterApi, nodes: KubeObject[]) {
  const usable = nodes.filter(isSchedulable);
  const names = new Set<unknown>(usable.map(({ metadata }) => metadata.name));
  const pods = await api.list(podsIn(undefined), {
    fieldSelector: 'status.phase!=Succeeded,status.phase!=Failed',
  });
  const containers = pods
    .filter(({ spec }) => names.has(spec?.nodeName))
    .flatMap(({ spec }) => asList(spec?.containers));
  const allocatable = total(usable.map(({ status }) => status?.allocatable ?? status?.capacity));
  const requested = total(containers.map((container) => asRecord(asRecord(container).resources).requests));
  return {
    nodes: usable.length,
    capacity: total(usable.map(({ status }) => status?.capacity)),
    allocatable,
    requested,
    free: {
      cpu: Math.round((allocatable.cpu - requested.cpu) * 1000) / 1000,
      memory: allocatable.memory - requested.memory,
    },
  };
}
