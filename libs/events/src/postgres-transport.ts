import type { Database, Transaction } from '@trunkline/database';
import type { Lifecycle } from '@trunkline/runtime';
import { columnsOf, type Entry } from './ordered-queue';
import type { Selection, Transport } from './transport';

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
         WHERE s.topic = $5 AND (s.selected_path IS NULL OR e.payload #>> s.selected_path = s.selected_value)
         ORDER BY e.n RETURNING queue)
       SELECT pg_notify('trunkline', queue) FROM sent`,
      [...columnsOf(entries), topic],
    );
  }

  retain(topic: string, queue: string, selection?: Selection): void {
    this.lifecycle.addSetup(() =>
      this.database.query(
        `INSERT INTO events.subscription VALUES ($1, $2, $3, $4)
         ON CONFLICT (topic, queue) DO UPDATE SET selected_path = $3, selected_value = $4`,
        [topic, queue, selection?.path, selection?.value],
      ),
    );
  }

  receive(topic: string, queue: string, selection?: Selection): void {
    this.retain(topic, queue, selection);
  }

  probe(): Promise<unknown> {
    return this.database.query('SELECT 1');
  }
}
