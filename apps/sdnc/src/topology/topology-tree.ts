import { idFieldOf, nameFieldOf, type TopologyKind } from '@trunkline/contracts';
import { asRecord, DomainError, type Fields, own } from '@trunkline/runtime';
import type { Resource } from './resource';

export const MODULE = 'GENERIC-RESOURCE-API';

const IDENTIFIER: Record<TopologyKind, string> = {
  service: 'service-topology-identifier',
  network: 'network-topology-identifier-structure',
  vnf: 'vnf-topology-identifier-structure',
  'vf-module': 'vf-module-topology-identifier',
};

/** Where a resource's topology is read. */
export function objectPath({
  kind,
  id,
  serviceId,
  parentId,
}: Pick<Resource, 'kind' | 'id' | 'serviceId' | 'parentId'>): string {
  const entry = (of: TopologyKind, key: string): string =>
    `${of}s/${of}/${encodeURIComponent(key)}/${of}-data`;
  const steps = [
    entry('service', serviceId),
    ...(kind === 'vf-module' ? [entry('vnf', parentId ?? '')] : []),
    ...(kind === 'service' ? [] : [entry(kind, id)]),
  ];
  return `restconf/config/${MODULE}:${steps.join('/')}/${kind}-topology/`;
}

/** The resources as the `services` container of the YANG model. */
export function toTree(resources: Resource[]): Fields {
  const byParent = Map.groupBy(resources, ({ parentId }) => parentId);
  const containersUnder = (parentId: string | null): Fields =>
    Object.fromEntries(
      [...Map.groupBy(byParent.get(parentId) ?? [], ({ kind }) => kind)].map(([kind, group]) => [
        `${kind}s`,
        {
          [kind]: group.map((each) => ({
            [idFieldOf(kind)]: each.id,
            [`${kind}-data`]: { ...dataOf(each), ...containersUnder(each.id) },
          })),
        },
      ]),
    );
  return { services: { service: [] }, ...containersUnder(null) };
}

function dataOf({ kind, id, name, status, lastAction, assignment }: Resource): Fields {
  const { information, model, region, tenant, parameters } = assignment;
  return {
    [`${kind}-information`]: information,
    [`${kind}-level-oper-status`]: { 'order-status': status, 'last-rpc-action': lastAction },
    [`${kind}-topology`]: {
      [IDENTIFIER[kind]]: {
        [idFieldOf(kind)]: id,
        [nameFieldOf(kind)]: name,
        [`${kind}-type`]: information[`${kind}-type`] ?? information['subscription-service-type'],
        'global-customer-id': information['global-customer-id'],
      },
      'onap-model-information': model,
      'aic-cloud-region': region,
      tenant,
      [kind === 'vnf' ? 'vnf-parameters-data' : `${kind}-parameters`]: { param: parameters },
    },
  };
}

/** Follows a RESTCONF path, in which a list's name is followed by an entry's key. */
export function subtreeAt(tree: Fields, path: string[]): Fields {
  let name = '';
  let value: unknown = tree;
  for (const segment of path) {
    if (Array.isArray(value) && value.length !== 1) value = value.filter((entry) => hasKey(entry, segment));
    else if (Array.isArray(value) && hasKey(value[0], segment)) continue;
    else value = own(asRecord(Array.isArray(value) ? value[0] : value), (name = segment));
    if (value === undefined || (Array.isArray(value) && value.length === 0)) {
      throw new DomainError('notFound', `There is no data at ${path.join('/')}`);
    }
  }
  return { [name]: value };
}

/** The key is the first field of each list entry here. */
const hasKey = (entry: unknown, key: string): boolean => Object.values(asRecord(entry))[0] === key;
