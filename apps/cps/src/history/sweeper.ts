import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import { Lifecycle, log, messageOf } from '@trunkline/runtime';
import { CpsSettings } from '../settings';
import { GRACE_MINUTES } from '../storage/snapshot';

const INTERVAL_MS = 5 * 60_000;
const BATCH_CHANGES = 10_000;

/** Frees what neither history nor a running read can need any more. */
@Injectable()
export class Sweeper {
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly settings: CpsSettings,
    lifecycle: Lifecycle,
  ) {
    let timer: NodeJS.Timeout | undefined;
    let running: Promise<void> | undefined;
    const tick = (): void => {
      running ??= this.sweep()
        .catch((error: unknown) => log.warn({ reason: messageOf(error) }, 'could not sweep expired history'))
        .finally(() => (running = undefined));
    };
    lifecycle.addWorker({
      start: () => void (timer = setInterval(tick, INTERVAL_MS)),
      stop: async () => {
        this.stopping = true;
        clearInterval(timer);
        await running;
      },
    });
  }

  async sweep(): Promise<void> {
    for (let more = true; more && !this.stopping;)
      more = await this.database.transaction((transaction) => this.sweepBatch(transaction));
  }

  private async sweepBatch(transaction: Transaction): Promise<boolean> {
    transaction.lock('cps.sweep');
    // A change that history does not list is kept just as long as reads of the version before it may last.
    const expired = await transaction.query<{ anchor: number; low: string; high: string }>(
      `WITH gone AS (
         DELETE FROM cps.change WHERE id = ANY (ARRAY(
           SELECT c.id FROM cps.dataspace d, unnest('{true,false}'::boolean[]) recorded,
           LATERAL (SELECT id FROM cps.change WHERE dataspace_id = d.id AND listed = recorded
             AND committed_at < now() - make_interval(mins => ${GRACE_MINUTES},
               days => CASE WHEN recorded THEN coalesce(d.retention_days, $1) ELSE 0 END)
             ORDER BY committed_at LIMIT ${BATCH_CHANGES}) c LIMIT ${BATCH_CHANGES}))
         RETURNING anchor_id, version)
       SELECT anchor_id AS anchor, min(version) AS low, max(version) AS high FROM gone GROUP BY anchor_id`,
      [this.settings.retentionDays],
    );
    for (const { anchor, low, high } of expired) {
      transaction.write(
        `DELETE FROM cps.past_node p WHERE anchor_id = $1 AND died >= $2 AND born <= $3
         AND NOT EXISTS (SELECT FROM cps.change WHERE anchor_id = $1 AND version BETWEEN p.born AND p.died OFFSET 0)`,
        [anchor, low, high],
      );
    }
    if (expired.length > 0) return true;
    for (const [table, user, column] of [
      ['anchor', 'change', 'anchor_id'],
      ['schema_set', 'anchor', 'schema_set_id'],
      ['dataspace', 'schema_set', 'dataspace_id'],
    ] as const) {
      transaction.write(
        `DELETE FROM cps.${table} t WHERE deleted AND NOT EXISTS (SELECT FROM cps.${user} WHERE ${column} = t.id)`,
      );
    }
    return false;
  }
}
