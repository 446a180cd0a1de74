import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import { deletes, type Order, priorityOf, startOf } from './order';
import { isFinal } from './states';

/** An order's hold on the services that it changes, or its place in the queue for them. */
export interface Claim {
  serviceIds: string[];
  /** The lowest goes first. */
  rank: string;
  /** From when it waits. A held order does not. */
  dueAt: string | undefined;
  holding: boolean;
}

export interface Rival {
  orderId: string;
  serviceId: string;
}

export function claimOf(order: Order): Claim {
  const holding = order.startedAt !== undefined;
  const items = isFinal(order.state)
    ? []
    : order.items.filter(
        (item) => item.state !== 'cancelled' && (deletes(item) || (holding && item.action === 'add')),
      );
  return {
    serviceIds: [...new Set(items.flatMap(({ service }) => service.id ?? []))].sort(),
    rank: `${priorityOf(order)} ${order.placedAt} ${order.id}`,
    dueAt: holding || order.state === 'held' ? undefined : new Date(startOf(order)).toISOString(),
    holding,
  };
}

/**
 * Keeps two orders from working on one service. An order takes all of its services or none, and only if no
 * order of a lower rank waits for any of them, so there is neither deadlock nor overtaking.
 */
@Injectable()
export class ServiceClaims {
  constructor(private readonly database: Database) {}

  write(transaction: Transaction, orderId: string, { serviceIds, rank, dueAt, holding }: Claim): void {
    transaction.write('DELETE FROM nbi.service_claim WHERE order_id = $1', [orderId]);
    if (serviceIds.length === 0) return;
    transaction.write('INSERT INTO nbi.service_claim SELECT $1, unnest($2::text[]), $3, $4, $5', [
      orderId,
      serviceIds,
      rank,
      dueAt,
      holding,
    ]);
  }

  /** Resolves to what is in the way, if the claim cannot be taken. */
  async take(transaction: Transaction, orderId: string, claim: Claim): Promise<Rival | undefined> {
    // One lock for all: taking is brief, and grouped commits would not keep an order among several.
    transaction.lock('nbi.service_claim');
    const [rival] = await transaction.query<Rival>(
      `SELECT order_id AS "orderId", service_id AS "serviceId" FROM nbi.service_claim other
       WHERE service_id = ANY ($2) AND order_id <> $1 AND (holding OR (rank < $3 AND due_at <= now()))
         AND NOT EXISTS (
           SELECT FROM nbi.service_claim WHERE order_id = $1 AND service_id = other.service_id AND holding)
       ORDER BY holding DESC, rank LIMIT 1`,
      [orderId, claim.serviceIds, claim.rank],
    );
    if (!rival) this.write(transaction, orderId, { ...claim, holding: true });
    return rival;
  }

  /** For each of these services, the order that is next in its queue. */
  async nextFor(serviceIds: string[]): Promise<string[]> {
    const rows = await this.database.query<{ id: string }>(
      `SELECT DISTINCT ON (service_id) order_id AS id FROM nbi.service_claim
       WHERE service_id = ANY ($1) AND NOT holding AND due_at <= now() ORDER BY service_id, rank`,
      [serviceIds],
    );
    return [...new Set(rows.map(({ id }) => id))];
  }
}
