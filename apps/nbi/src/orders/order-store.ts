import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import { Hub } from '../hub/hub';
import { ServiceRepository } from '../inventory/service.repository';
import type { Order } from './order';
import { OrderChanges } from './order-changes';
import { type Idempotency, OrderRepository } from './order.repository';
import { type Claim, claimOf, type Rival, ServiceClaims } from './service-claims';

/** An order that is being changed, and what its claim has been. */
export class OpenOrder extends OrderChanges {
  storedClaim: Claim = claimOf(this.order);
  /** The services for which another order may now be able to go ahead. */
  readonly released = new Set<string>();
}

/** Writes an order together with all that follows from it: its claim, its services' origins and its events. */
@Injectable()
export class OrderStore {
  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    private readonly claims: ServiceClaims,
    private readonly services: ServiceRepository,
    private readonly hub: Hub,
  ) {}

  async add(transaction: Transaction, order: Order, idempotency?: Idempotency): Promise<void> {
    this.orders.add(transaction, order, idempotency);
    const claim = claimOf(order);
    if (claim.serviceIds.length > 0) this.claims.write(transaction, order.id, claim);
    await this.hub.announce(transaction, [{ kind: 'orderCreated', order }]);
  }

  async open(id: string): Promise<OpenOrder | undefined> {
    const stored = await this.orders.find(id);
    return stored && new OpenOrder(stored.order, stored.version);
  }

  /** If the transaction fails, the order must be opened anew. */
  async save(transaction: Transaction, open: OpenOrder): Promise<void> {
    const { order, storedClaim } = open;
    this.orders.update(transaction, order, open.version++);
    const claim = claimOf(order);
    if (
      claim.serviceIds.length + storedClaim.serviceIds.length > 0 &&
      !isDeepStrictEqual(claim, storedClaim)
    ) {
      this.claims.write(transaction, order.id, claim);
      for (const id of storedClaim.serviceIds)
        if (!claim.holding || !claim.serviceIds.includes(id)) open.released.add(id);
    }
    open.storedClaim = claim;
    for (const [id, origin] of open.origins) this.services.setOrigin(transaction, id, origin);
    open.origins.clear();
    await this.hub.announce(transaction, open.takeEvents());
  }

  /** Takes the services that the order needs, or resolves to what is in the way. */
  async claim({ order, version }: OrderChanges, within?: Transaction): Promise<Rival | undefined> {
    const claim = claimOf(order);
    if (claim.serviceIds.length === 0) return undefined;
    const take = (transaction: Transaction): Promise<Rival | undefined> => {
      this.orders.expect(transaction, order.id, version);
      return this.claims.take(transaction, order.id, claim);
    };
    return within ? take(within) : this.database.transaction(take);
  }

  async waitingFor({ released }: OpenOrder): Promise<string[]> {
    return released.size > 0 ? this.claims.nextFor([...released]) : [];
  }

  async remove(transaction: Transaction, order: Order): Promise<void> {
    this.orders.remove(transaction, order.id);
    await this.hub.announce(transaction, [{ kind: 'orderDeleted', order }]);
  }
}
