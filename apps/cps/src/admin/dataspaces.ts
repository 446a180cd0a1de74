import { Injectable } from '@nestjs/common';
import { Database, type Sql, type Transaction } from '@trunkline/database';
import { alreadyDefined, CpsError, dataspaceNotFound } from '../errors';
import { CpsSettings } from '../settings';
import { HIDDEN_PREFIX } from './names';

export interface DataspaceSettings {
  history: boolean;
  retentionDays: number;
  strict: boolean;
}

export interface Dataspace extends DataspaceSettings {
  id: number;
  name: string;
}

@Injectable()
export class Dataspaces {
  constructor(
    private readonly database: Database,
    private readonly settings: CpsSettings,
  ) {}

  async create(name: string): Promise<void> {
    const text = 'INSERT INTO cps.dataspace (name) VALUES ($1) ON CONFLICT DO NOTHING RETURNING id';
    const [created] = await this.database.query(text, [name]);
    if (!created) throw alreadyDefined(`Dataspace with name ${name}`);
  }

  list(): Promise<{ name: string }[]> {
    const text = 'SELECT name FROM cps.dataspace WHERE NOT deleted AND NOT starts_with(name, $1) ORDER BY id';
    return this.database.scan(text, [HIDDEN_PREFIX]);
  }

  async find(name: string, sql: Sql = this.database): Promise<Dataspace | undefined> {
    const [dataspace] = await sql.query<Dataspace>(
      `SELECT id, name, history, coalesce(retention_days, $2) AS "retentionDays", strict
       FROM cps.dataspace WHERE name = $1 AND NOT deleted`,
      [name, this.settings.retentionDays],
    );
    return dataspace;
  }

  async get(name: string, sql?: Sql): Promise<Dataspace> {
    const dataspace = await this.find(name, sql);
    if (!dataspace) throw dataspaceNotFound(name);
    return dataspace;
  }

  /** Runs work that adds to a dataspace or takes from it, one piece at a time. */
  administer<Result>(
    name: string,
    work: (transaction: Transaction, dataspace: Dataspace) => Result | Promise<Result>,
  ): Promise<Result> {
    return this.database.transaction(async (transaction) => {
      transaction.lock(`cps.dataspace.${name}`);
      return work(transaction, await this.get(name, transaction));
    });
  }

  configure(
    name: string,
    { history, retentionDays, strict }: Partial<DataspaceSettings>,
  ): Promise<Dataspace> {
    return this.administer(name, (transaction, { id }) => {
      transaction.write(
        `UPDATE cps.dataspace SET history = coalesce($2, history), retention_days = coalesce($3, retention_days),
           strict = coalesce($4, strict) WHERE id = $1`,
        [id, history, retentionDays, strict],
      );
      return this.get(name, transaction);
    });
  }

  remove(name: string): Promise<void> {
    return this.administer(name, async (transaction, { id }) => {
      const [user] = await transaction.query<{ name: string }>(
        'SELECT name FROM cps.schema_set WHERE dataspace_id = $1 AND NOT deleted LIMIT 1',
        [id],
      );
      if (user)
        throw new CpsError(
          'conflict',
          `Dataspace with name ${name} is being used.`,
          `It holds the schema set ${user.name}.`,
        );
      transaction.write('UPDATE cps.dataspace SET deleted = true, retention_days = 0 WHERE id = $1', [id]);
    });
  }
}
