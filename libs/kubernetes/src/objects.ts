import { asRecord, asText, DomainError, type Fields, isRecord, messageOf } from '@trunkline/runtime';
import { boolYaml11Tag, CORE_SCHEMA, intYaml11Tag, loadAll, mergeTag } from 'js-yaml';

export interface KubeObject extends Fields {
  apiVersion: string;
  kind: string;
  metadata: {
    name: string;
    namespace?: string;
    uid?: string;
    resourceVersion?: string;
    generation?: number;
    deletionTimestamp?: string;
    labels?: Record<string, string>;
    annotations?: Record<string, string>;
    ownerReferences?: { kind: string; name: string }[];
  };
  spec?: Fields;
  status?: Fields;
}

/** Objects of one kind in one place. The namespace is ignored for a kind that has none. */
export interface Collection {
  apiVersion: string;
  kind: string;
  namespace?: string;
}

export interface ObjectRef extends Collection {
  name: string;
}

export function refOf({ apiVersion, kind, metadata }: KubeObject, defaultNamespace?: string): ObjectRef {
  return { apiVersion, kind, name: metadata.name, namespace: metadata.namespace || defaultNamespace };
}

export function groupAndVersion(apiVersion: string): { group: string; version: string } {
  const [version = '', group = ''] = apiVersion.split('/').reverse();
  return { group, version };
}

/** The same under every version of the kind's API. */
export const keyOf = ({ apiVersion, kind, namespace = '', name }: ObjectRef): string =>
  [groupAndVersion(apiVersion).group, kind, namespace, name].join('/');

export const isKept = ({ metadata }: KubeObject): boolean =>
  metadata.annotations?.['helm.sh/resource-policy'] === 'keep';

/** What a pod belongs to, as `Kind/name`. A Deployment is named without reading the ReplicaSet between. */
export function workloadsOf({ metadata }: KubeObject): string[] {
  const suffix = `-${metadata.labels?.['pod-template-hash'] ?? ''}`;
  return (metadata.ownerReferences ?? []).map(({ kind, name }) =>
    kind === 'ReplicaSet' && name.endsWith(suffix)
      ? `Deployment/${name.slice(0, -suffix.length)}`
      : `${kind}/${name}`,
  );
}

const WORKLOADS = ['Deployment', 'StatefulSet', 'DaemonSet', 'ReplicaSet', 'ReplicationController', 'Job'];

export const hasPods = ({ apiVersion, kind }: Collection): boolean =>
  WORKLOADS.includes(kind) && ['', 'apps', 'batch'].includes(groupAndVersion(apiVersion).group);

export const podsIn = (namespace: string | undefined): Collection => ({
  apiVersion: 'v1',
  kind: 'Pod',
  namespace,
});

/** An object as it may be kept and shown: without bookkeeping, and without what a Secret holds. */
export function shown(object: KubeObject): KubeObject {
  const metadata = { ...object.metadata, managedFields: undefined };
  if (object.kind !== 'Secret') return { ...object, metadata };
  // kubectl keeps a copy of the data in an annotation.
  const annotations = Object.entries(metadata.annotations ?? {}).filter(
    ([name]) => !name.startsWith('kubectl.'),
  );
  return {
    ...object,
    metadata: { ...metadata, annotations: Object.fromEntries(annotations) },
    data: undefined,
  };
}

/** Kubernetes reads YAML 1.1, in which `0644` is octal and `yes` is true, but takes dates as text. */
const MANIFEST_SCHEMA = CORE_SCHEMA.withTags(mergeTag, boolYaml11Tag, intYaml11Tag);

/** The objects in what Helm rendered. Empty documents are dropped, and lists are opened. */
export function parseManifest(text: string): KubeObject[] {
  let documents: unknown[];
  try {
    documents = loadAll(text, { schema: MANIFEST_SCHEMA, json: true });
  } catch (error) {
    throw new DomainError(
      'invalid',
      `The chart renders invalid YAML: ${messageOf(error).split('\n')[0] ?? ''}`,
    );
  }
  return documents
    .filter(isRecord)
    .flatMap((document) =>
      asText(document.kind)?.endsWith('List') && Array.isArray(document.items)
        ? document.items.filter(isRecord)
        : [document],
    )
    .filter((document) => Object.keys(document).length > 0)
    .map((document) => {
      const metadata = asRecord(document.metadata);
      return { ...document, metadata: { ...metadata, name: asText(metadata.name) ?? '' } } as KubeObject;
    });
}
