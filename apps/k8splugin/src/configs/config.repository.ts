import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import type { Config } from './config';

@Injectable()
export class ConfigRepository {
  constructor(private readonly database: Database) {}

  /** Oldest first, which is the order in which they are applied. */
  async of(instanceId: string): Promise<Config[]> {
    const text = 'SELECT config FROM k8splugin.config WHERE instance_id = $1 ORDER BY position';
    return (await this.database.query<{ config: Config }>(text, [instanceId])).map(({ config }) => config);
  }

  /** Writes those that are not the very objects which were read. */
  save(transaction: Transaction, instanceId: string, read: Config[], configs: Config[]): void {
    const names = configs.map(({ name }) => name);
    transaction.write('DELETE FROM k8splugin.config WHERE instance_id = $1 AND name <> ALL ($2)', [
      instanceId,
      names,
    ]);
    for (const config of configs.filter((each) => !read.includes(each))) {
      transaction.write(
        `INSERT INTO k8splugin.config (instance_id, name, config) VALUES ($1, $2, $3)
         ON CONFLICT (instance_id, name) DO UPDATE SET config = $3`,
        [instanceId, config.name, JSON.stringify(config)],
      );
    }
  }
}
