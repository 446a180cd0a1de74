import { hash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import { enqueue, QueueWorker } from '@trunkline/events';
import { Stopping, Waiter } from '@trunkline/kubernetes';
import { DomainError, type ErrorKind, Lifecycle } from '@trunkline/runtime';

export interface Task {
  id: string;
  instanceId: string;
  kind: string;
  input: unknown;
  /** Null until it has ended. */
  outcome: { result?: unknown; error?: { kind: ErrorKind; message: string } } | null;
  startedAt: Date;
  endedAt: Date | null;
}

/** What a task did in the cluster is recorded in one transaction with its outcome. */
export interface Done {
  result?: unknown;
  writes?: (transaction: Transaction) => void | Promise<void>;
}

export interface TaskKind<Input> {
  name: string;
  /** Only there to carry the type. */
  input?: Input;
}

const QUEUE = 'k8splugin.tasks';
const ENDED = 'k8splugin.ended';
const SELECT = `SELECT id, instance_id AS "instanceId", kind, input, outcome, started_at AS "startedAt", ended_at AS "endedAt"
  FROM k8splugin.task`;

/**
 * Whatever changes an instance is a task: committed before it begins, carried out one at a time for each instance,
 * and done again from its start if the process dies. The caller waits for its outcome.
 */
@Injectable()
export class Tasks {
  private readonly handlers = new Map<string, (instanceId: string, input: never) => Promise<Done>>();
  private readonly endings: Waiter;

  constructor(
    private readonly database: Database,
    lifecycle: Lifecycle,
  ) {
    this.endings = new Waiter(database, lifecycle, ENDED);
    const retry = { retries: 10, baseMs: 250, maxMs: 30_000 };
    lifecycle.addWorker(new QueueWorker(database, QUEUE, retry, (id) => this.carryOut(String(id))));
  }

  define<Input>(name: string, handler: (instanceId: string, input: Input) => Promise<Done>): TaskKind<Input> {
    this.handlers.set(name, handler);
    return { name };
  }

  /** Resolves to the task's id. With a `key` that was used before, that is the earlier task's. */
  async submit<Input>(
    kind: TaskKind<Input>,
    instanceId: string,
    input: Input,
    key?: string,
  ): Promise<string> {
    const id = key ? hash('sha256', JSON.stringify([kind.name, instanceId, key])).slice(0, 32) : randomUUID();
    await this.database.transaction(async (transaction) => {
      transaction.write(`DELETE FROM k8splugin.task WHERE ended_at < now() - interval '1 day'`);
      const added = await transaction.query(
        'INSERT INTO k8splugin.task (id, instance_id, kind, input) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING RETURNING id',
        [id, instanceId, kind.name, JSON.stringify(input)],
      );
      if (added.length > 0) enqueue(transaction, QUEUE, [{ key: instanceId, lane: instanceId, payload: id }]);
    });
    return id;
  }

  /** Resolves to undefined if it is still going on at the limit, and rejects as the task did. */
  async outcomeOf(id: string, limitMs: number): Promise<{ result?: unknown } | undefined> {
    const outcome = await this.endings
      .until(async () => (await this.get(id)).outcome, limitMs)
      .catch((error: unknown) => {
        if (!(error instanceof Stopping)) throw error;
      });
    if (!outcome?.error) return outcome ?? undefined;
    // A failure that may pass frees its key for another try.
    if (outcome.error.kind === 'unavailable') await this.forget(id);
    throw new DomainError(outcome.error.kind, outcome.error.message);
  }

  async get(id: string): Promise<Task> {
    const [task] = await this.database.query<Task>(`${SELECT} WHERE id = $1`, [id]);
    if (!task)
      throw new DomainError('notFound', `There is no task ${id}; one is kept for a day after its end`);
    return task;
  }

  of(instanceId: string, { name }: TaskKind<unknown>): Promise<Task[]> {
    return this.database.query(`${SELECT} WHERE instance_id = $1 AND kind = $2 ORDER BY started_at`, [
      instanceId,
      name,
    ]);
  }

  async forget(id: string): Promise<void> {
    await this.database.query('DELETE FROM k8splugin.task WHERE id = $1', [id]);
  }

  private async carryOut(id: string): Promise<void> {
    const [task] = await this.database.query<Task>(`${SELECT} WHERE id = $1 AND outcome IS NULL`, [id]);
    if (!task) return;
    const handler = this.handlers.get(task.kind);
    if (!handler) throw new Error(`There are no tasks of the kind ${task.kind}`);
    try {
      const { result, writes } = await handler(task.instanceId, task.input as never);
      await this.end(id, { result }, writes);
    } catch (error) {
      if (!(error instanceof DomainError) || error instanceof Stopping) throw error;
      await this.end(id, { error: { kind: error.kind, message: error.message } });
    }
  }

  private end(id: string, outcome: Task['outcome'], writes?: Done['writes']): Promise<void> {
    return this.database.transaction(async (transaction) => {
      await writes?.(transaction);
      transaction.write('UPDATE k8splugin.task SET outcome = $2, ended_at = now() WHERE id = $1', [
        id,
        JSON.stringify(outcome),
      ]);
      transaction.notify(ENDED);
    });
  }
}
