import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from '@trunkline/database';
import { type DatabaseSchema, log, type PlatformSettings, Secrets } from '@trunkline/runtime';

export const platformSchema: DatabaseSchema = {
  name: 'platform',
  migrations: [
    {
      name: 'Secrets1797724800000',
      sql: 'CREATE TABLE platform.secret (name text PRIMARY KEY, value text NOT NULL)',
    },
  ],
};

const generate = (): string => randomBytes(32).toString('base64url');

/** Secrets that are not set are generated once: in the data folder, or else in the database that processes share. */
export async function loadSecrets(settings: PlatformSettings, database: Database): Promise<Secrets> {
  const stored = async (name: string): Promise<string> => {
    if (!settings.databaseUrl) return fromFile(join(settings.dataDirectory, name));
    const [row] = await database.query<{ value: string }>(
      'INSERT INTO platform.secret VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET name = excluded.name RETURNING value',
      [name, generate()],
    );
    return String(row?.value);
  };
  if (settings.databaseUrl && !settings.encryptionKey) {
    log.warn(
      'TRUNKLINE_ENCRYPTION_KEY is not set, so the key is kept in the database that it should protect',
    );
  }
  return new Secrets(
    settings.serviceSecret ?? (await stored('service-secret')),
    settings.encryptionKey ?? (await stored('encryption-key')),
  );
}

function fromFile(file: string): string {
  if (!existsSync(file)) {
    writeFileSync(`${file}.new`, generate(), { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  }
  return readFileSync(file, 'utf8').trim();
}
