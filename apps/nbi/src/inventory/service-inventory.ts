import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, keysIn, Peers, relatedUris } from '@trunkline/clients';
import type { AaiNode } from '@trunkline/contracts';
import { asList, asRecord, asText, DomainError, Lifecycle } from '@trunkline/runtime';
import { GENERIC_CUSTOMER } from '../orders/order';

export interface InventoryItem {
  id: string;
  name?: string;
  status?: string;
  provisioningStatus?: string;
  modelId?: string;
  modelInvariantId?: string;
}

export interface RunningService extends InventoryItem {
  customerId: string;
  type: string;
}

const RESOURCE_TYPES = { 'generic-vnf': 'vnf', 'l3-network': 'network', pnf: 'pnf' };

/** Services as A&AI has them. */
@Injectable()
export class ServiceInventory {
  constructor(
    private readonly aai: AaiClient,
    peers: Peers,
    lifecycle: Lifecycle,
  ) {
    const { id, name } = GENERIC_CUSTOMER;
    const create = () =>
      aai.create(aaiUri.customer(id), { 'subscriber-name': name, 'subscriber-type': 'BSS' });
    if (peers.has('aai')) lifecycle.addPreparation('the generic customer', create);
  }

  /** In one call, however many subscriptions the customer has. */
  async ofCustomer(customerId: string): Promise<RunningService[]> {
    const uri = `${aaiUri.customer(customerId)}/service-subscriptions?depth=1&nodes-only`;
    return (await this.aai.list(uri, 'service-subscription')).flatMap((subscription) =>
      asList(asRecord(subscription['service-instances'])['service-instance']).map((instance) => ({
        ...toItem(asRecord(instance), 'service-instance'),
        customerId,
        type: String(subscription['service-type']),
      })),
    );
  }

  async get(id: string): Promise<RunningService & { resources: InventoryItem[] }> {
    const [found] = await this.aai.locate(aaiUri.serviceById(id), 'service-instance');
    if (!found) throw new DomainError('notFound', `There is no service ${id}`);
    const reads = Object.entries(RESOURCE_TYPES).flatMap(([type, prefix]) =>
      relatedUris(found.node, type).map(async (uri) => {
        const node = await this.aai.get(`${uri}?nodes-only`);
        return node ? [toItem(node, prefix)] : [];
      }),
    );
    return {
      ...toItem(found.node, 'service-instance'),
      customerId: keysIn(found.uri, 'customer')[0] ?? '',
      type: keysIn(found.uri, 'service-subscription')[0] ?? '',
      resources: (await Promise.all(reads)).flat(),
    };
  }
}

function toItem(node: AaiNode, prefix: string): InventoryItem {
  const name = asText(node[`${prefix}-name`]);
  return {
    id: asText(node[`${prefix}-id`]) ?? name ?? '',
    name,
    status: asText(node['orchestration-status']),
    provisioningStatus: asText(node['prov-status']),
    modelId: asText(node['model-version-id']),
    modelInvariantId: asText(node['model-invariant-id']),
  };
}
