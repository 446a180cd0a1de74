import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, PeerError } from '@trunkline/clients';
import { DomainError, isTransient, messageOf, own } from '@trunkline/runtime';
import { Specifications } from '../catalog/specifications';
import { messages } from '../orders/messages';
import { type Order, type OrderItem, startOf } from '../orders/order';
import type { OrderChanges } from '../orders/order-changes';
import { OrderStore } from '../orders/order-store';
import { NbiSettings } from '../settings';
import { Examination } from './examination';

const CHECK_AGAIN_MS = 1000;
/** An order that waits for a service is woken when that is free. This is the safety net. */
const CLAIM_AGAIN_MS = 30_000;
const PEERS = { 'A&AI': 'AAI', SO: 'SO' } as const;

/** Decides whether, and when, an order starts. One bad item rejects the whole order. */
@Injectable()
export class Acceptance {
  constructor(
    private readonly examination: Examination,
    private readonly store: OrderStore,
    private readonly specifications: Specifications,
    private readonly aai: AaiClient,
    private readonly settings: NbiSettings,
  ) {}

  /** Moves the order to `inProgress` or `rejected`, or resolves to when to try again, in epoch milliseconds. */
  async decide(changes: OrderChanges): Promise<number> {
    const { order } = changes;
    const items = order.items.filter(({ state }) => state === 'acknowledged');
    const early = startOf(order) > Math.max(Date.now(), Date.parse(order.placedAt));
    try {
      // The claim first: what the inventory says of a service holds only while nobody else can change it.
      if (!early && !(await this.hasItsServices(changes))) return Date.now() + CLAIM_AGAIN_MS;
      const findings = await (early
        ? this.examination.ofCatalog(order, items)
        : this.examination.inFull(order, items));
      const faulty = findings.hasFaults();
      if (early && !faulty) return startOf(order);
      if (!faulty) await this.prepareInventory(order, items);
      findings.record(changes);
      changes.setOrderState(faulty ? 'rejected' : 'inProgress');
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      if (early) return startOf(order);
      order.blockedSince ??= Date.now();
      if (isTransient(error) && Date.now() - order.blockedSince < this.settings.peerPatienceMs)
        return Date.now() + CHECK_AGAIN_MS;
      const peer = (error instanceof PeerError ? own(PEERS, error.peer) : undefined) ?? 'SDC';
      changes.tell(order, messages.peerProblem(peer), messages.cause(messageOf(error)));
      changes.setOrderState('rejected');
    }
    return Infinity;
  }

  /** Checks the items that an amendment brings, as far as the order's own have been checked. Throws what is wrong. */
  async admit(changes: OrderChanges, items: OrderItem[]): Promise<void> {
    const { order } = changes;
    const findings = await (order.startedAt
      ? this.examination.inFull(order, items)
      : this.examination.ofCatalog(order, items));
    findings.throwIfFaulty();
    if (!order.startedAt) return;
    await this.prepareInventory(order, items);
    findings.record(changes);
  }

  private async hasItsServices(changes: OrderChanges): Promise<boolean> {
    const { order } = changes;
    const rival = await this.store.claim(changes);
    order.messages = order.messages.filter((message) => !messages.isWaiting(message));
    if (rival) changes.tell(order, messages.waiting(rival.orderId, rival.serviceId));
    return !rival;
  }

  private async prepareInventory({ customer }: Order, items: OrderItem[]): Promise<void> {
    const types = new Set<string>();
    for (const { service } of items.filter(({ plan }) => plan?.phases.includes('create')))
      types.add(
        service.type ?? (await this.specifications.find(service.specification.id))?.details.name ?? '',
      );
    for (const type of types) {
      const uri = aaiUri.subscription(customer.id, type);
      if (await this.aai.get(`${uri}?nodes-only`)) continue;
      await this.aai.create(aaiUri.customer(customer.id), {
        'subscriber-name': customer.name,
        'subscriber-type': 'BSS',
      });
      await this.aai.create(uri, {});
    }
  }
}
