import { keysIn } from '@trunkline/clients';
import type { AaiNode, Relationship } from '@trunkline/contracts';
import { asText } from '@trunkline/runtime';

/** The A&AI types that a service rests on, and the prefixes of their id and name. */
export const RESOURCE_TYPES = { 'generic-vnf': 'vnf', 'l3-network': 'network', pnf: 'pnf' } as const;
export type ResourceType = keyof typeof RESOURCE_TYPES;

export interface InventoryItem {
  id: string;
  name?: string;
  status?: string;
  provisioningStatus?: string;
  modelId?: string;
  modelInvariantId?: string;
}

/** A service as A&AI has it. */
export interface ServiceFacts extends InventoryItem {
  state: 'active' | 'inactive' | 'reserved';
  description?: string;
  customerId: string;
  /** The A&AI subscription, which is named after the specification unless the order said otherwise. */
  type: string;
  resources: { id: string; name?: string; type: ResourceType }[];
}

export function itemOf(node: AaiNode, prefix: string): InventoryItem {
  const name = asText(node[`${prefix}-name`]);
  return {
    // A PNF's key is its name.
    id: (prefix === 'pnf' ? name : asText(node[`${prefix}-id`])) ?? '',
    name,
    status: asText(node['orchestration-status']),
    provisioningStatus: asText(node['prov-status']),
    modelId: asText(node['model-version-id']),
    modelInvariantId: asText(node['model-invariant-id']),
  };
}

export const relationshipsOf = (node: AaiNode, type: string): Relationship[] =>
  (node['relationship-list']?.relationship ?? []).filter(
    (relationship) => relationship['related-to'] === type,
  );

export function factsOf(uri: string, node: AaiNode): ServiceFacts {
  const item = itemOf(node, 'service-instance');
  const resources = Object.entries(RESOURCE_TYPES).flatMap(([type, prefix]) =>
    relationshipsOf(node, type).map((relationship) => {
      const id = keysIn(relationship['related-link'], type)[0] ?? '';
      const named = relationship['related-to-property']?.find(
        (each) => each['property-key'] === `${type}.${prefix}-name`,
      );
      return { id, name: prefix === 'pnf' ? id : named?.['property-value'], type: type as ResourceType };
    }),
  );
  const status = item.status?.toLowerCase() ?? '';
  return {
    ...item,
    state:
      status === 'active' ? 'active' : /^(precreated|inventoried)$/.test(status) ? 'reserved' : 'inactive',
    description: asText(node.description),
    customerId: keysIn(uri, 'customer')[0] ?? '',
    type: keysIn(uri, 'service-subscription')[0] ?? '',
    resources,
  };
}
