import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri } from '@trunkline/clients';
import { DomainError, isTransient } from '@trunkline/runtime';
import { type Specification, Specifications } from '../catalog/specifications';
import { SoGateway } from '../fulfilment/so-gateway';
import type { ServiceFacts } from '../inventory/service-facts';
import { ServiceInventory } from '../inventory/service-inventory';
import { ServiceRepository } from '../inventory/service.repository';
import { characteristicsOf, valuesOf } from '../orders/characteristics';
import { messages, refusalOf } from '../orders/messages';
import { creates, deletes, type ItemPlan, type Message, type Order, type OrderItem } from '../orders/order';
import { type CloudAnswer, CloudChoice, cloudIn } from './cloud-choice';
import { Findings } from './findings';
import { isEndToEnd, phasesOf } from './item-planning';
import { checkValues, unknownAmong } from './value-check';

interface Case {
  order: Order;
  findings: Findings;
  /** Looked up once for all items. */
  defaultCloud?: Promise<CloudAnswer>;
}

/** The second stage of validation, against the catalog and the inventory. It changes neither. */
@Injectable()
export class Examination {
  constructor(
    private readonly specifications: Specifications,
    private readonly inventory: ServiceInventory,
    private readonly services: ServiceRepository,
    private readonly clouds: CloudChoice,
    private readonly aai: AaiClient,
    private readonly so: SoGateway,
  ) {}

  /** What can be said before an order's turn has come, whatever becomes of the inventory until then. */
  async ofCatalog(order: Order, items: OrderItem[]): Promise<Findings> {
    const findings = new Findings(order);
    for (const item of items.filter(({ service }) => service.specification.id)) {
      const specification = await this.specifications.find(item.service.specification.id);
      const faults = catalogFaults(item, specification);
      const values = valuesOf(item.service.characteristics, specification?.model);
      const found =
        faults.length > 0 || item.action !== 'add'
          ? faults
          : checkValues(order, values, specification?.model);
      findings.add(item, ...found);
    }
    return findings;
  }

  /** Also gives each good item its plan. */
  async inFull(order: Order, items: OrderItem[]): Promise<Findings> {
    const matter: Case = { order, findings: new Findings(order) };
    for (const item of items) await this.examine(matter, item);
    return matter.findings;
  }

  private async examine(matter: Case, item: OrderItem): Promise<void> {
    const { order, findings } = matter;
    const { service } = item;
    const named = service.specification.id !== '';
    const existing = deletes(item) || !named ? await this.ownService(order, item) : undefined;
    service.specification.id ||= existing?.modelId ?? '';
    const specification = service.specification.id
      ? await this.specifications.find(service.specification.id)
      : undefined;
    const faults = named || existing ? catalogFaults(item, specification) : [];

    if (faults.length > 0) findings.add(item, ...faults);
    else if (specification && (existing || !deletes(item)))
      await this.plan(matter, item, specification, existing);
    else if (await this.aai.get(`${aaiUri.customer(order.customer.id)}?nodes-only`))
      findings.add(item, messages.unknownService());
    else findings.add(order, messages.unknownCustomer());
  }

  /** Another customer's service is answered like one that does not exist. */
  private async ownService({ customer }: Order, { service }: OrderItem): Promise<ServiceFacts | undefined> {
    const facts = await this.inventory.find(service.id ?? '');
    return facts?.customerId === customer.id ? facts : undefined;
  }

  private async plan(
    matter: Case,
    item: OrderItem,
    specification: Specification,
    existing?: ServiceFacts,
  ): Promise<void> {
    const { order, findings } = matter;
    const { service } = item;
    const plan: ItemPlan = {
      phases: [],
      endToEnd: isEndToEnd(specification) || undefined,
      subscription: existing?.type,
    };
    item.plan = plan;
    const absent = item.reliesOn.filter((id) => !order.items.some((other) => other.id === id));
    findings.add(item, ...absent.map(messages.unknownDependency));

    const inherits = existing && item.action === 'modify';
    if (inherits) plan.origin = await this.services.originOf(existing.id);
    if (inherits && order.dialect === 'standard') {
      service.name ??= existing.name;
      service.type ??= existing.type;
    }
    const chosen = creates(item) ? await this.chosenCloud(order, item, specification) : undefined;
    const moves = chosen !== undefined && !isDeepStrictEqual(chosen, plan.origin?.cloud);
    plan.phases = phasesOf(order, item, specification, { existing, moves });
    if (!plan.phases.includes('create')) {
      if (inherits && order.dialect !== 'standard' && service.characteristics.length > 0)
        findings.add(item, messages.stateOnly());
      return;
    }

    // In ONAP's dialect a modify makes a new service, from its own values alone.
    if (order.dialect !== 'standard') plan.origin = undefined;
    findings.add(
      item,
      ...checkValues(order, valuesOf(characteristicsOf(item), specification.model), specification.model),
    );
    const cloud = chosen ?? plan.origin?.cloud ?? (await (matter.defaultCloud ??= this.clouds.byDefault()));
    if (typeof cloud !== 'string') plan.cloud = cloud;
    else if (chosen || !plan.endToEnd) findings.add(order, messages.unknownTenant(), messages.cause(cloud));
    if (existing && !findings.hasFaults()) findings.add(item, ...(await this.rebuildFaults(order, item)));
  }

  private async chosenCloud(
    order: Order,
    item: OrderItem,
    { model }: Specification,
  ): Promise<CloudAnswer | undefined> {
    const { wish } = cloudIn(unknownAmong(valuesOf(item.service.characteristics, model), model));
    return wish
      ? this.clouds.byWish(wish)
      : this.clouds.byPlaces(item.service.extras?.place ?? order.extras?.place);
  }

  /** A service must not be deleted for a create that SO would then refuse. An SO that is away cannot say. */
  private async rebuildFaults(order: Order, item: OrderItem): Promise<Message[]> {
    try {
      await this.so.preview(order, item, 'create');
      return [];
    } catch (error) {
      if (!(error instanceof DomainError) || isTransient(error)) throw error;
      return [refusalOf(error)];
    }
  }
}

function catalogFaults(item: OrderItem, specification: Specification | undefined): Message[] {
  if (!specification) return [messages.unknownSpecification()];
  const { name, distributionStatus } = specification.details;
  if (creates(item) && distributionStatus !== 'DISTRIBUTED')
    return [messages.notOrderable(`${name} has not been distributed`)];
  return item.action === 'add' && item.service.id ? [messages.idOnAdd()] : [];
}
