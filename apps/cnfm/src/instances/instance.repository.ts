import { Injectable } from '@nestjs/common';
import { Database, type Sql, type Transaction } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';
import { conditionsOf, type Page } from '../listing';
import type { Instance } from './instance';

const SELECT = `SELECT id, name, info, descriptor, parameters, deployment, operation_id AS "operationId" FROM cnfm.instance`;

const ATTRIBUTES = {
  asInstanceId: 'id',
  asInstanceid: 'id',
  asInstanceName: 'name',
  asdId: `descriptor->>'asdId'`,
  asProvider: `descriptor->>'provider'`,
  asApplicationName: `descriptor->>'applicationName'`,
  targetCluster: `deployment->>'cluster'`,
  instantiationState: `CASE WHEN deployment IS NULL THEN 'NOT_INSTANTIATED' ELSE 'INSTANTIATED' END`,
};

const rowOf = ({ id, name, info, descriptor, parameters, deployment, operationId }: Instance): unknown[] => [
  ...[id, name, operationId],
  ...[info, descriptor, parameters, deployment ?? undefined].map((value) => JSON.stringify(value)),
];

@Injectable()
export class InstanceRepository {
  constructor(private readonly database: Database) {}

  async find(id: string, sql: Sql = this.database): Promise<Instance | undefined> {
    return (await sql.query<Instance>(`${SELECT} WHERE id = $1`, [id]))[0];
  }

  async get(id: string, sql?: Sql): Promise<Instance> {
    const instance = await this.find(id, sql);
    if (!instance) throw new DomainError('notFound', `There is no AS instance ${id}`);
    return instance;
  }

  list(filter: string | undefined, page: Page): Promise<Instance[]> {
    const conditions = conditionsOf(filter, ATTRIBUTES);
    const [limits, values] = conditions.page(page);
    return this.database.scan(`${SELECT} ${conditions.where} ORDER BY position ${limits}`, values);
  }

  add(transaction: Transaction, instance: Instance): void {
    transaction.write(
      `INSERT INTO cnfm.instance (id, name, operation_id, info, descriptor, parameters, deployment)
       VALUES ($1, $2, $3, $4, $5, $6, $7)`,
      rowOf(instance),
    );
  }

  save(transaction: Transaction, instance: Instance): void {
    transaction.write(
      `UPDATE cnfm.instance SET (name, operation_id, info, descriptor, parameters, deployment)
         = ($2, $3, $4, $5, $6, $7) WHERE id = $1`,
      rowOf(instance),
    );
  }

  remove(transaction: Transaction, id: string): void {
    transaction.write('DELETE FROM cnfm.instance WHERE id = $1', [id]);
  }

  /** An instance keeps its charts, so that it can be changed and restored while SDC is away. */
  addCharts(transaction: Transaction, id: string, charts: ReadonlyMap<string, Buffer>): void {
    for (const [digest, content] of charts)
      transaction.write('INSERT INTO cnfm.chart VALUES ($1, $2, $3) ON CONFLICT DO NOTHING', [
        id,
        digest,
        content,
      ]);
  }

  async chart(id: string, digest: string): Promise<Buffer> {
    const text = 'SELECT content FROM cnfm.chart WHERE instance_id = $1 AND digest = $2';
    const [chart] = await this.database.query<{ content: Buffer }>(text, [id, digest]);
    if (!chart) throw new DomainError('conflict', `The instance ${id} has lost a chart`);
    return chart.content;
  }
}
