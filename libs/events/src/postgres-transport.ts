import type { Database, Transaction } from '@trunkline/database';
import type { Lifecycle } from '@trunkline/runtime';
import { columnsOf, type Entry } from './ordered-queue';
import type { Transport } from './transport';

/** With one database for all, the publisher's own transaction writes straight into each subscriber's queue. */
export class PostgresTransport implements Transport {
  constructor(
    private readonly database: Database,
    private readonly lifecycle: Lifecycle,
  ) {}

  send(transaction: Transaction, topic: string, entries: Entry[]): void {
    transaction.write(
      `WITH sent AS (
         INSERT INTO events.message (queue, key, lane, payload, request_id)
         SELECT s.queue, e.key, e.lane, e.payload, e.request_id
         FROM events.subscription s,
              unnest($1::text[], $2::text[], $3::json[], $4::text[]) WITH ORDINALITY e (key, lane, payload, request_id, n)
         WHERE s.topic = $5 ORDER BY e.n RETURNING queue)
       SELECT pg_notify('trunkline', queue) FROM sent`,
      [...columnsOf(entries), topic],
    );
  }

  retain(topic: string, queue: string): void {
    this.lifecycle.addSetup(() =>
      this.database.query('INSERT INTO events.subscription VALUES ($1, $2) ON CONFLICT DO NOTHING', [
        topic,
        queue,
      ]),
    );
  }

  receive(topic: string, queue: string): void {
    this.retain(topic, queue);
  }

  probe(): Promise<unknown> {
    return this.database.query('SELECT 1');
  }
}
