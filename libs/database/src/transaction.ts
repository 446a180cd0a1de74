import type { Client, QueryConfig, QueryResult } from 'pg';
import type { EntityManager, QueryRunner } from 'typeorm';

export interface Sql {
  query<Row = unknown>(text: string, values?: unknown[]): Promise<Row[]>;
}

const MAX_PREPARED = 400;
const statementNames = new Map<string, string>();

/** Names a statement, so that each connection parses and plans it once. */
export function prepared(text: string, values?: unknown[]): QueryConfig {
  if (!values) return { text };
  if (!statementNames.has(text) && statementNames.size < MAX_PREPARED) {
    statementNames.set(text, `s${statementNames.size}`);
  }
  return { name: statementNames.get(text), text, values };
}

/** A transaction that saves round trips: writes whose result nobody needs travel with the next query or the commit. */
export class Transaction implements Sql {
  private queued: QueryConfig[] = [{ text: 'BEGIN' }];
  private begun = false;

  constructor(private readonly runner: QueryRunner) {}

  /** Queues a statement. If it fails, the next query or the commit throws its error. */
  write(text: string, values: unknown[] = []): void {
    this.queued.push(prepared(text, values));
  }

  async query<Row = unknown>(text: string, values?: unknown[]): Promise<Row[]> {
    this.queued.push(prepared(text, values));
    return ((await this.flush()).at(-1)?.rows ?? []) as Row[];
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
    return this.runner.manager;
  }

  /** Rolls back whatever has reached the server. A broken connection has done so already. */
  async abandon(): Promise<void> {
    if (!this.begun) return;
    this.queued = [];
    await this.query('ROLLBACK').catch(() => undefined);
  }

  private async flush(): Promise<QueryResult[]> {
    const statements = this.queued;
    this.queued = [];
    const client = (await this.runner.connect()) as Client;
    this.begun = true;
    const socket = client.connection.stream;
    socket.cork();
    const results = statements.map((statement) => client.query(statement));
    socket.uncork();
    return Promise.all(results);
  }
}
