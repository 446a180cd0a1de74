import { Injectable } from '@nestjs/common';
import type { AsOperationState } from '@trunkline/contracts';
import { Database, type Sql, type Transaction } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';
import type { Instance } from '../instances/instance';
import { conditionsOf, type Page } from '../listing';
import { Notifier } from '../subscriptions/notifier';
import type { Course, Operation } from './operation';

const SELECT = `SELECT id, instance_id AS "instanceId", type, state, parameters, goal, course,
  started_at AS "startedAt", entered_at AS "enteredAt" FROM cnfm.operation`;

const ATTRIBUTES = { id: 'id', asInstanceId: 'instance_id', operation: 'type', operationState: 'state' };

/** Operation occurrences. Each change of state is committed together with its notifications. */
@Injectable()
export class OperationRepository {
  constructor(
    private readonly database: Database,
    private readonly notifier: Notifier,
  ) {}

  async find(id: string | null | undefined, sql: Sql = this.database): Promise<Operation | undefined> {
    return id ? (await sql.query<Operation>(`${SELECT} WHERE id = $1`, [id]))[0] : undefined;
  }

  async get(id: string, sql?: Sql): Promise<Operation> {
    const operation = await this.find(id, sql);
    if (!operation) throw new DomainError('notFound', `There is no operation ${id}`);
    return operation;
  }

  list(filter: string | undefined, page: Page): Promise<Operation[]> {
    const conditions = conditionsOf(filter, ATTRIBUTES);
    const [limits, values] = conditions.page(page);
    return this.database.scan(`${SELECT} ${conditions.where} ORDER BY position ${limits}`, values);
  }

  add(transaction: Transaction, instance: Instance, operation: Operation): Promise<void> {
    const { id, type, state, parameters, goal, course, startedAt } = operation;
    transaction.write(
      `INSERT INTO cnfm.operation (id, instance_id, type, state, started_at, entered_at, parameters, goal, course)
       VALUES ($1, $2, $3, $4, $5, $5, $6, $7, $8)`,
      [
        id,
        instance.id,
        type,
        state,
        startedAt,
        ...[parameters, goal, course].map((value) => JSON.stringify(value)),
      ],
    );
    return this.notifier.operation(transaction, instance, operation);
  }

  /** Resolves to undefined, and changes nothing, if somebody else has moved the operation since it was read. */
  async move(
    transaction: Transaction,
    instance: Instance,
    operation: Operation,
    state: AsOperationState,
    changes: Course = {},
  ): Promise<Operation | undefined> {
    const enters = state !== operation.state;
    const enteredAt = enters
      ? new Date(Math.max(Date.now(), operation.enteredAt.getTime() + 1))
      : operation.enteredAt;
    const moved = {
      ...operation,
      state,
      enteredAt,
      course: { ...operation.course, failures: 0, ...changes },
    };
    const rows = await transaction.query(
      `UPDATE cnfm.operation SET state = $3, entered_at = $4, course = $5 WHERE id = $1 AND entered_at = $2 RETURNING id`,
      [operation.id, operation.enteredAt, state, enteredAt, JSON.stringify(moved.course)],
    );
    if (rows.length === 0) return undefined;
    if (enters) await this.notifier.operation(transaction, instance, moved);
    return moved;
  }
}
