import type { DatabaseSchema, Migration } from '@trunkline/runtime';
import { DataSource, type MigrationInterface, type QueryRunner } from 'typeorm';

/** Brings a schema up to date in one transaction. The caller holds the migration lock. */
export async function migrate(url: string, schema: DatabaseSchema): Promise<void> {
  const source = new DataSource({
    type: 'postgres',
    url,
    schema: schema.name,
    migrations: schema.migrations.map(asTypeOrmMigration),
    migrationsTableName: 'migration',
    installExtensions: false,
  });
  await source.initialize();
  try {
    await source.query(`CREATE SCHEMA IF NOT EXISTS ${schema.name}`);
    await source.runMigrations({ transaction: 'all' });
  } finally {
    await source.destroy();
  }
}

function asTypeOrmMigration({ name, sql }: Migration): new () => MigrationInterface {
  return class {
    readonly name = name;

    async up(runner: QueryRunner): Promise<void> {
      await runner.query(sql);
    }

    down(): Promise<void> {
      return Promise.reject(new Error('Migrations run forward only; restore a backup to go back'));
    }
  };
}
