import { Injectable } from '@nestjs/common';
import { Conditions, Database, type Transaction } from '@trunkline/database';
import type { Order } from './order';

export interface OrderFilter {
  externalId?: string;
  state?: string;
  description?: string;
  placedAfter?: string;
  placedBefore?: string;
}

@Injectable()
export class OrderRepository {
  constructor(private readonly database: Database) {}

  add(transaction: Transaction, order: Order): void {
    transaction.write(
      'INSERT INTO nbi.service_order (id, state, external_id, description, placed_at, document) VALUES ($1, $2, $3, $4, $5, $6)',
      [order.id, order.state, order.externalId, order.description, order.placedAt, JSON.stringify(order)],
    );
  }

  update(transaction: Transaction, order: Order): void {
    transaction.write('UPDATE nbi.service_order SET state = $2, document = $3 WHERE id = $1', [
      order.id,
      order.state,
      JSON.stringify(order),
    ]);
  }

  remove(transaction: Transaction, id: string): void {
    transaction.write('DELETE FROM nbi.service_order WHERE id = $1', [id]);
  }

  async find(id: string): Promise<Order | undefined> {
    return (
      await this.database.query<{ document: Order }>('SELECT document FROM nbi.service_order WHERE id = $1', [
        id,
      ])
    )[0]?.document;
  }

  async list(
    filter: OrderFilter,
    page: { limit?: number; offset?: number },
  ): Promise<{ orders: Order[]; total: number }> {
    const conditions = new Conditions()
      .add('external_id = ?', filter.externalId)
      .add('state = ?', filter.state)
      .add('description = ?', filter.description)
      .add('placed_at > ?', filter.placedAfter)
      .add('placed_at < ?', filter.placedBefore);
    const from = `FROM nbi.service_order ${conditions.where}`;
    const [paging, values] = conditions.page(page);
    const [rows, [count]] = await Promise.all([
      this.database.scan<{ document: Order }>(`SELECT document ${from} ORDER BY position ${paging}`, values),
      this.database.scan<{ count: string }>(`SELECT count(*) ${from}`, conditions.values),
    ]);
    return { orders: rows.map(({ document }) => document), total: Number(count?.count) };
  }
}
