import type { KubeObject } from '@trunkline/kubernetes';
import { asList, asRecord, asText, own } from '@trunkline/runtime';
import type { ClusterCapabilities } from '@trunkline/tosca';

/** As Node Feature Discovery labels a node. */
const MODULE_LABEL = 'feature.node.kubernetes.io/kernel-loadedmodule.';

export const isSchedulable = ({ spec, status }: KubeObject): boolean =>
  !spec?.unschedulable &&
  asList(status?.conditions)
    .map(asRecord)
    .some((condition) => condition.type === 'Ready' && condition.status === 'True');

/** By the leading numbers, so that 5.15.0-91-generic is 5.15.0. */
function isAtLeast(version: string, minimum: string): boolean {
  const [have = [], need = []] = [version, minimum].map((text) =>
    /\d+(\.\d+)*/.exec(text)?.[0].split('.').map(Number),
  );
  const difference = need.map((number, index) => (have[index] ?? 0) - number).find((each) => each !== 0);
  return (difference ?? 0) >= 0;
}

/** What the best of a cluster's nodes lacks. `declared` are the labels of the cluster's registration. */
export function unmetOnNodes(wanted: ClusterCapabilities, nodes: KubeObject[], declared: string[]): string[] {
  const general = Object.fromEntries(
    declared.map(splitLabel).map(([name, value]) => [name, value ?? 'true']),
  );
  const [best] = nodes
    .filter(isSchedulable)
    .map((node) => unmetOn(wanted, { ...general, ...node.metadata.labels }, node))
    .sort((one, other) => one.length - other.length);
  return best ?? ['a node that is ready'];
}

function splitLabel(label: string): [name: string, value?: string] {
  const [name = '', ...value] = label.split('=');
  return value.length > 0 ? [name.trim(), value.join('=').trim()] : [name.trim()];
}

function unmetOn(
  wanted: ClusterCapabilities,
  labels: Record<string, string>,
  { status }: KubeObject,
): string[] {
  const kernel = asText(asRecord(status?.nodeInfo).kernelVersion) ?? '';
  const hasModule = (name: string): boolean =>
    [MODULE_LABEL, 'kernel-module/'].some((prefix) => own(labels, prefix + name) === 'true');
  const hasLabel = ([name, value]: [string, string?]): boolean =>
    value === undefined ? Object.hasOwn(labels, name) : own(labels, name) === value;
  const { minKernelVersion: minimum } = wanted;
  return [
    ...(minimum && !isAtLeast(kernel, minimum) ? [`kernel ${minimum} or later`] : []),
    ...wanted.requiredKernelModules
      .filter((name) => !hasModule(name))
      .map((name) => `the kernel module ${name}`),
    ...wanted.conflictingKernelModules
      .filter(hasModule)
      .map((name) => `a node without the kernel module ${name}`),
    ...wanted.clusterLabels
      .filter((label) => !hasLabel(splitLabel(label)))
      .map((label) => `the label ${label}`),
    ...wanted.requiredPlugins
      .filter(({ name, version }) => {
        const present = own(labels, `plugin/${name}`);
        return present === undefined || !isAtLeast(present, version);
      })
      .map(({ name, version }) => `the plugin ${name} ${version}`.trim()),
  ];
}
