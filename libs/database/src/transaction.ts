import type { ClientBase } from 'pg';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import type { GroupCommit } from './group-commit';
import { BEGIN, COMMIT, send, type Statement } from './statements';

export interface Sql {
  query<Row = unknown>(text: string, values?: unknown[]): Promise<Row[]>;
}

/**
 * A transaction that saves round trips: writes whose result nobody needs travel with the next query or the commit.
 * One that only writes never takes a connection of its own.
 */
export class Transaction implements Sql {
  private queued: Statement[] = [];
  private runner: QueryRunner | undefined;

  private constructor(private readonly source: DataSource) {}

  static async run<Result>(
    source: DataSource,
    group: GroupCommit,
    work: (transaction: Transaction) => Result | Promise<Result>,
  ): Promise<Result> {
    const transaction = new Transaction(source);
    try {
      const result = await work(transaction);
      if (transaction.runner) await transaction.flush(COMMIT);
      else if (transaction.queued.length > 0) await group.run(transaction.queued);
      return result;
    } catch (error) {
      transaction.queued = [];
      // A broken connection has rolled back already.
      if (transaction.runner) await transaction.flush({ text: 'ROLLBACK' }).catch(() => undefined);
      throw error;
    } finally {
      await transaction.runner?.release();
    }
  }

  /** Queues a statement. If it fails, the next query or the commit throws its error. */
  write(text: string, values: unknown[] = []): void {
    this.queued.push({ text, values });
  }

  query<Row = unknown>(text: string, values?: unknown[]): Promise<Row[]> {
    return this.flush({ text, values }) as Promise<Row[]>;
  }

  /** Holds a lock on a name until the transaction ends. */
  lock(name: string): void {
    this.write('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
  }

  /** Wakes whoever listens for this name, in any process, once the transaction commits. */
  notify(name: string): void {
    this.write(`SELECT pg_notify('trunkline', $1)`, [name]);
  }

  /** TypeORM inside this transaction. Use `insert` and `update`: `save` would open a transaction of its own. */
  async entities(): Promise<EntityManager> {
    await this.flush();
    return this.open().manager;
  }

  private open(): QueryRunner {
    if (!this.runner) this.queued.unshift(BEGIN);
    return (this.runner ??= this.source.createQueryRunner());
  }

  private async flush(...last: Statement[]): Promise<unknown[]> {
    const runner = this.open();
    const statements = [...this.queued.splice(0), ...last];
    return (await Promise.all(send((await runner.connect()) as ClientBase, statements))).at(-1) ?? [];
  }
}
