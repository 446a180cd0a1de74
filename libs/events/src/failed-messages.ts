import type { Database } from '@trunkline/database';

export interface FailedMessage {
  payload: unknown;
  /** It is no longer tried by itself. */
  parked: boolean;
  reason: string | null;
  /** When it was parked, or else when it will be tried next. */
  time: Date;
}

/** The messages of a lane whose payload contains an object. */
interface Scope {
  lane: string;
  containing: object;
}

const IN_SCOPE = 'queue = $1 AND lane = $2 AND payload::jsonb @> $3';
const FAILED = `(
  SELECT id, payload, true AS parked, reason, parked_at AS time FROM events.parked WHERE ${IN_SCOPE}
  UNION ALL
  SELECT id, payload, false, reason, due_at FROM events.message WHERE ${IN_SCOPE} AND failures > 0) failed`;

/** The part of one queue that is parked or waiting for a retry, for an app that shows it to its own users. */
export class FailedMessages {
  constructor(
    private readonly database: Database,
    private readonly queue: string,
  ) {}

  async list(scope: Scope, page: { limit: number; offset?: number }): Promise<[FailedMessage[], number]> {
    const values = this.valuesOf(scope);
    const [messages, [count]] = await Promise.all([
      this.database.scan<FailedMessage>(
        `SELECT payload, parked, reason, time FROM ${FAILED} ORDER BY parked DESC, id LIMIT $4 OFFSET $5`,
        [...values, page.limit, page.offset ?? 0],
      ),
      this.database.scan<{ count: string }>(`SELECT count(*) FROM ${FAILED}`, values),
    ]);
    return [messages, Number(count?.count)];
  }

  /** Has them tried now, the parked ones in their old order. Resolves to their number. */
  replay(scope: Scope): Promise<number> {
    return this.database.transaction(async (transaction) => {
      const [row] = await transaction.query<{ count: string }>(
        `WITH back AS (DELETE FROM events.parked WHERE ${IN_SCOPE} RETURNING *),
           queued AS (
             INSERT INTO events.message (queue, key, lane, payload, request_id)
             SELECT queue, key, lane, payload, request_id FROM back ORDER BY id),
           waiting AS (SELECT key FROM events.message WHERE ${IN_SCOPE} AND failures > 0),
           hastened AS (
             UPDATE events.message SET due_at = now() WHERE queue = $1 AND key IN (SELECT key FROM waiting))
         SELECT (SELECT count(*) FROM back) + (SELECT count(*) FROM waiting) AS count`,
        this.valuesOf(scope),
      );
      transaction.notify(this.queue);
      return Number(row?.count);
    });
  }

  async discardParked(scope: Scope): Promise<void> {
    await this.database.scan(`DELETE FROM events.parked WHERE ${IN_SCOPE}`, this.valuesOf(scope));
  }

  private valuesOf({ lane, containing }: Scope): unknown[] {
    return [this.queue, lane, JSON.stringify(containing)];
  }
}
