import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, Peers } from '@trunkline/clients';
import { asList, asRecord, DomainError, Lifecycle } from '@trunkline/runtime';
import { GENERIC_CUSTOMER } from '../orders/order';
import { factsOf, type InventoryItem, itemOf, RESOURCE_TYPES, type ServiceFacts } from './service-facts';

export const noService = (id: string): DomainError =>
  new DomainError('notFound', `There is no service ${id}`);

/** Services as A&AI has them at this moment. */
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

  /** In one call, however many subscriptions the customer has. Their resources are left out. */
  async ofCustomer(customerId: string): Promise<ServiceFacts[]> {
    const uri = `${aaiUri.customer(customerId)}/service-subscriptions?depth=1&nodes-only`;
    return (await this.aai.list(uri, 'service-subscription')).flatMap((subscription) =>
      asList(asRecord(subscription['service-instances'])['service-instance']).map((instance) =>
        factsOf(aaiUri.subscription(customerId, String(subscription['service-type'])), asRecord(instance)),
      ),
    );
  }

  async find(id: string): Promise<ServiceFacts | undefined> {
    const [found] = await this.aai.locate(aaiUri.serviceById(id), 'service-instance');
    return found && factsOf(found.uri, found.node);
  }

  /** In one call for each type of resource. */
  async resourcesOf({
    id,
    customerId,
    type: subscription,
    resources,
  }: ServiceFacts): Promise<InventoryItem[]> {
    const uri = aaiUri.service(customerId, subscription, id);
    const reads = [...new Set(resources.map(({ type }) => type))].map(async (type) => {
      const nodes = await this.aai.list(`${uri}/related-to/${type}s?nodes-only`, type);
      return nodes.map((node) => itemOf(node, RESOURCE_TYPES[type]));
    });
    return (await Promise.all(reads)).flat();
  }
}
