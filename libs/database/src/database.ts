import { type DatabaseSchema, DomainError, log, messageOf } from '@trunkline/runtime';
import type { Pool } from 'pg';
import { DataSource, type EntityManager } from 'typeorm';
import { isUndefinedTable } from './errors';
import { migrate } from './migrate';
import { Notifications } from './notifications';
import { prepared, type Sql, Transaction } from './transaction';

// Queue tables are empty when their statements are first planned and large a moment later; a cached
// sequential scan would then stay until the next ANALYZE. JIT compilation only slows queries this small.
const SESSION_OPTIONS = '-c enable_seqscan=off -c jit=off -c idle_in_transaction_session_timeout=60s';

/** The process's one connection pool. Never call a peer while holding a transaction: the peer may need the pool. */
export class Database implements Sql {
  readonly pool: Pool;
  private readonly notifications: Notifications;

  private constructor(
    private readonly source: DataSource,
    private readonly url: string,
  ) {
    this.pool = (source.driver as unknown as { master: Pool }).master;
    // A connection that breaks while checked out fails its query; without a listener it would end the process too.
    const ignore = (): void => undefined;
    this.pool.on('acquire', (client) => client.off('error', ignore).on('error', ignore));
    this.notifications = new Notifications(url);
  }

  static async open(url: string, schemas: DatabaseSchema[], poolSize = 10): Promise<Database> {
    const source = new DataSource({
      type: 'postgres',
      url,
      poolSize,
      applicationName: 'trunkline',
      connectTimeoutMS: 30_000,
      installExtensions: false,
      entities: schemas.flatMap((schema) => schema.entities ?? []),
      extra: { pipeline: true, keepAlive: true, idleTimeoutMillis: 300_000, options: SESSION_OPTIONS },
      poolErrorHandler: (error: unknown) =>
        log.warn({ reason: messageOf(error) }, 'lost a database connection'),
    });
    await source.initialize().catch((error: unknown) => {
      throw new DomainError('unavailable', `Cannot connect to the database: ${messageOf(error)}`);
    });
    const database = new Database(source, url);
    try {
      for (const schema of schemas) await database.migrate(schema);
    } catch (error) {
      await source.destroy();
      throw error;
    }
    await database.notifications.connect();
    return database;
  }

  get entities(): EntityManager {
    return this.source.manager;
  }

  async query<Row = unknown>(text: string, values?: unknown[]): Promise<Row[]> {
    // Not pool.query, which throws the connection away after any error, even a unique violation.
    const client = await this.pool.connect();
    try {
      return (await client.query(prepared(text, values))).rows as Row[];
    } finally {
      client.release();
    }
  }

  async transaction<Result>(work: (transaction: Transaction) => Result | Promise<Result>): Promise<Result> {
    const runner = this.source.createQueryRunner();
    const transaction = new Transaction(runner);
    try {
      const result = await work(transaction);
      await transaction.query('COMMIT');
      return result;
    } catch (error) {
      await transaction.abandon();
      throw error;
    } finally {
      await runner.release();
    }
  }

  /** Calls `wake` after any transaction, in any process, that called `notify` with this name. */
  listen(name: string, wake: () => void): void {
    this.notifications.on(name, wake);
  }

  async close(): Promise<void> {
    await this.notifications.close();
    // The pool does not wait for its connections to finish closing; a server that stops next would make them complain.
    this.pool.removeAllListeners('error').on('error', () => undefined);
    await this.source.destroy();
  }

  private async migrate(schema: DatabaseSchema): Promise<void> {
    const applied = await this.query<{ name: string }>(`SELECT name FROM ${schema.name}.migration`).catch(
      (error: unknown) => {
        if (!isUndefinedTable(error)) throw error;
        return [];
      },
    );
    if (schema.migrations.every(({ name }) => applied.some((row) => row.name === name))) return;
    await this.transaction(async (transaction) => {
      transaction.lock('migrations');
      await transaction.query('SET LOCAL idle_in_transaction_session_timeout = 0');
      await migrate(this.url, schema);
    });
  }
}
