import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { Lifecycle, log, messageOf } from '@trunkline/runtime';

// `aai.tally` says how many nodes of a type each bucket of 4,096 ids holds, so a total is a short sum and any page
// starts near its first row. Triggers only ever append to it: updating a counter would make all writers queue on it.

export const TALLY_COUNT = 'SELECT coalesce(sum(nodes), 0) AS count FROM aai.tally WHERE type = $1';

/** The ids of one page of a type. Takes the type, the limit and the offset. */
export const TALLY_PAGE = `
  SELECT page.id FROM (
    SELECT bucket, total - nodes AS before FROM (
      SELECT bucket, sum(nodes) AS nodes, sum(sum(nodes)) OVER (ORDER BY bucket) AS total
      FROM aai.tally WHERE type = $1 GROUP BY bucket) buckets
    WHERE total > $3::bigint ORDER BY bucket LIMIT 1) start,
  LATERAL (
    SELECT id FROM aai.node WHERE (type, id) >= ($1, start.bucket << 12) AND type <= $1
    ORDER BY type, id LIMIT $2 OFFSET $3::bigint - start.before) page`;

const FOLD = `
  WITH gone AS (
    DELETE FROM aai.tally WHERE (type, bucket) IN (SELECT type, bucket FROM aai.tally GROUP BY 1, 2 HAVING count(*) > 1)
    RETURNING *)
  INSERT INTO aai.tally SELECT type, bucket, sum(nodes) FROM gone GROUP BY 1, 2 HAVING sum(nodes) <> 0`;

const FOLD_EVERY = 2000;

/** Keeps the tally short by folding each bucket's rows into one. */
@Injectable()
export class Tally {
  private unfolded = 0;

  constructor(
    private readonly database: Database,
    lifecycle: Lifecycle,
  ) {
    lifecycle.addSetup(() => this.fold());
  }

  /** Notes that this process has created or deleted some nodes. */
  counted(nodes: number): void {
    if ((this.unfolded += nodes) < FOLD_EVERY) return;
    this.unfolded = 0;
    this.fold().catch((error: unknown) =>
      log.warn({ reason: messageOf(error) }, 'could not fold the node tally'),
    );
  }

  private async fold(): Promise<void> {
    await this.database.transaction((transaction) => {
      transaction.lock('aai.tally');
      return transaction.query(FOLD);
    });
  }
}
