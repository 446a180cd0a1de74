import type { Database, Transaction } from '@trunkline/database';
import { log, messageOf } from '@trunkline/runtime';
import { type Db, PgBoss } from 'pg-boss';

export interface Job {
  id: string;
  retryCount: number;
  runId: string;
}

export interface Placing {
  startAfter?: Date;
  priority?: number;
}

const QUEUE = 'run';
const YEAR_SECONDS = 365 * 86_400;

/** The part of pg-boss that runs need: timers, heartbeats, and giving a silent worker's job to another. */
export class JobQueue {
  private readonly boss: PgBoss;

  constructor(database: Database, schema: string) {
    this.boss = new PgBoss({
      schema,
      db: {
        // Text without values may be a script with its own transaction; the pool drops a connection on which one fails.
        executeSql: async (text, values) => {
          if (values?.length) return { rows: await database.query(text, values) };
          const results = [await database.pool.query(text)].flat();
          return { rows: results.flatMap((result): unknown[] => result.rows) };
        },
      },
      schedule: false,
      registerInstance: false,
      monitorVacuum: false,
      superviseIntervalSeconds: 2,
      monitorIntervalSeconds: 2,
      flowIntervalSeconds: 3600,
    });
    this.boss.on('error', (error) =>
      log.warn({ schema, reason: messageOf(error) }, 'job queue upkeep failed'),
    );
  }

  async start(): Promise<void> {
    await this.boss.start();
    // pg-boss would drop a job after two retries or a fortnight's wait. A run must outlive any outage.
    await this.boss.createQueue(QUEUE, {
      heartbeatSeconds: 10,
      expireInSeconds: 86_400,
      retryLimit: 1_000_000,
      retentionSeconds: 50 * YEAR_SECONDS,
    });
  }

  stop(): Promise<void> {
    return this.boss.stop({ graceful: false, close: false });
  }

  async add(
    transaction: Transaction,
    id: string,
    runId: string,
    { startAfter, priority = 0 }: Placing,
  ): Promise<void> {
    await this.boss.send(
      QUEUE,
      { runId },
      { id, priority, db: within(transaction), ...(startAfter && { startAfter }) },
    );
  }

  async remove(ids: string[]): Promise<void> {
    await this.boss.deleteJob(QUEUE, ids);
  }

  async take(limit: number): Promise<Job[]> {
    const jobs = await this.boss.fetch<{ runId: string }>(QUEUE, { batchSize: limit });
    return jobs.map(({ id, retryCount, data }) => ({ id, retryCount, runId: data.runId }));
  }

  async heartbeat(jobs: Job[]): Promise<void> {
    await this.boss.touch(QUEUE, jobs);
  }
}

/** Sending is one INSERT, whose only result is the id that we chose. So it need not be waited for. */
function within(transaction: Transaction): Db {
  return {
    executeSql(text, values) {
      transaction.write(text, values);
      return Promise.resolve({ rows: [] });
    },
  };
}
