import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, keysIn, PeerError } from '@trunkline/clients';
import type { CloudTenant } from '@trunkline/contracts';
import { DomainError, isTransient, messageOf } from '@trunkline/runtime';
import { isMacro, type ServiceModel } from '@trunkline/tosca';
import { type Specification, Specifications } from '../catalog/specifications';
import { NbiSettings } from '../settings';
import { valuesOf } from './characteristics';
import { messages } from './messages';
import { creates, deletes, type Message, type Order, type OrderItem } from './order';
import type { OrderChanges } from './order-changes';

/** The second stage of validation, against the catalog and the inventory. One bad item rejects the whole order. */
@Injectable()
export class Acceptance {
  constructor(
    private readonly specifications: Specifications,
    private readonly aai: AaiClient,
    private readonly settings: NbiSettings,
  ) {}

  /** Moves the order to `inProgress` or `rejected`. It stays `acknowledged` while a peer is briefly away. */
  async decide(changes: OrderChanges): Promise<void> {
    const { order } = changes;
    try {
      const findings = await this.check(order);
      const faults = [...findings.values()].flat().some(({ severity }) => severity === 'error');
      if (!faults) await this.prepareInventory(order);
      for (const [subject, found] of findings) {
        const bad = subject !== order && found.some(({ severity }) => severity === 'error');
        if (bad) changes.setItemState(subject as OrderItem, 'rejected', ...found);
        else subject.messages.push(...found);
      }
      changes.setOrderState(faults ? 'rejected' : 'inProgress');
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      order.blockedSince ??= Date.now();
      if (isTransient(error) && Date.now() - order.blockedSince < this.settings.peerPatienceMs) return;
      const peer = error instanceof PeerError && error.peer === 'A&AI' ? 'AAI' : 'SDC';
      order.messages.push(messages.peerProblem(peer), messages.cause(messageOf(error)));
      changes.setOrderState('rejected');
    }
  }

  private async check(order: Order): Promise<Map<Order | OrderItem, Message[]>> {
    const findings = new Map<Order | OrderItem, Message[]>();
    const customerKnown =
      order.items.some(deletes) && (await this.exists(aaiUri.customer(order.customer.id)));
    for (const item of order.items) {
      const specification = await this.specifications.find(item.service.specification.id);
      const fault = faultOfSpecification(item, specification);
      if (fault) findings.set(item, [fault]);
      else if (item.action === 'add' && item.service.id) findings.set(item, [messages.idOnAdd()]);
      else if (deletes(item) && !customerKnown) findings.set(order, [messages.unknownCustomer()]);
      else if (deletes(item) && !(await this.belongsTo(order, item)))
        findings.set(item, [messages.unknownService()]);
      else findings.set(item, remarksOn(order, item, specification?.model));
    }
    if (order.items.some(creates) && !findings.has(order)) {
      const tenants = await this.tenants();
      order.cloud = tenants.length === 1 ? tenants[0] : undefined;
      const { cloudOwner, regionId } = this.settings;
      const cause = `${cloudOwner}/${regionId} has ${tenants.length} tenants that fit; see TRUNKLINE_NBI_TENANT_ID`;
      if (!order.cloud) findings.set(order, [messages.unknownTenant(), messages.cause(cause)]);
    }
    return findings;
  }

  /** Another customer's service is answered like one that does not exist. */
  private async belongsTo(order: Order, { service }: OrderItem): Promise<boolean> {
    const [found] = await this.aai.locate(
      `${aaiUri.serviceById(service.id ?? '')}?nodes-only`,
      'service-instance',
    );
    return found !== undefined && keysIn(found.uri, 'customer')[0] === order.customer.id;
  }

  private async tenants(): Promise<CloudTenant[]> {
    const { cloudOwner, regionId, tenantId } = this.settings;
    const filter = tenantId === undefined ? '' : `&tenant-id=${encodeURIComponent(tenantId)}`;
    const tenants = await this.aai.list(
      `${aaiUri.region({ cloudOwner, regionId })}/tenants?nodes-only${filter}`,
      'tenant',
    );
    return tenants.map((tenant) => ({ cloudOwner, regionId, tenantId: String(tenant['tenant-id']) }));
  }

  private async prepareInventory({ customer, items }: Order): Promise<void> {
    const types = new Set<string>();
    for (const { service } of items.filter(creates)) {
      types.add(
        service.type ?? (await this.specifications.find(service.specification.id))?.details.name ?? '',
      );
    }
    for (const type of types) {
      const uri = aaiUri.subscription(customer.id, type);
      if (await this.exists(uri)) continue;
      await this.aai.create(aaiUri.customer(customer.id), {
        'subscriber-name': customer.name,
        'subscriber-type': 'BSS',
      });
      await this.aai.create(uri, {});
    }
  }

  private async exists(uri: string): Promise<boolean> {
    return (await this.aai.get(`${uri}?nodes-only`)) !== undefined;
  }
}

function faultOfSpecification(
  item: OrderItem,
  specification: Specification | undefined,
): Message | undefined {
  if (!specification) return messages.unknownSpecification();
  const { name, category, distributionStatus } = specification.details;
  if (!creates(item)) return undefined;
  if (distributionStatus !== 'DISTRIBUTED') return messages.notOrderable(`${name} has not been distributed`);
  if (/^(e2e|cst)/i.test(category))
    return messages.notOrderable(`${name} is an end-to-end service, which SO cannot build`);
  return undefined;
}

function remarksOn({ items }: Order, item: OrderItem, model: ServiceModel | undefined): Message[] {
  const remarks = item.reliesOn
    .filter((id) => !items.some((other) => other.id === id))
    .map(messages.unknownDependency);
  const given = Object.keys(valuesOf(item.service.characteristics));
  if (!model || !isMacro(model) || !creates(item) || given.length === 0) return remarks;
  const templates = model.resources.flatMap(({ heat, modules }) => [
    heat,
    ...modules.flatMap((module) => [module.heat, module.volumeHeat]),
  ]);
  const known = [
    model.inputs,
    ...model.resources.map(({ properties }) => properties),
    ...templates.map((heat) => heat?.parameters ?? {}),
  ];
  const unused = given.filter((name) => !known.some((names) => Object.hasOwn(names, name)));
  return unused.length > 0 ? [...remarks, messages.unusedCharacteristics(unused)] : remarks;
}
