import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { DomainError, Secrets } from '@trunkline/runtime';

export interface PrivateKey {
  privateKey: string;
  passphrase?: string;
}

/** The SSH keys with which devices are mounted. */
@Injectable()
export class KeyStore {
  constructor(
    private readonly database: Database,
    private readonly secrets: Secrets,
  ) {}

  async put(id: string, key: PrivateKey): Promise<void> {
    const parsed = (await import('ssh2')).default.utils.parseKey(key.privateKey, key.passphrase);
    if (parsed instanceof Error)
      throw new DomainError('invalid', `The key ${id} cannot be read: ${parsed.message}`);
    await this.database.query(
      'INSERT INTO sdnc.key VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET sealed = $2',
      [id, this.secrets.encrypt(JSON.stringify(key))],
    );
  }

  async remove(ids: string[]): Promise<void> {
    await this.database.query('DELETE FROM sdnc.key WHERE id = ANY ($1)', [ids]);
  }

  async get(id: string): Promise<PrivateKey> {
    const [row] = await this.database.query<{ sealed: string }>('SELECT sealed FROM sdnc.key WHERE id = $1', [
      id,
    ]);
    if (!row) throw new DomainError('notFound', `The key store has no key ${id}`);
    return JSON.parse(this.secrets.decrypt(row.sealed)) as PrivateKey;
  }

  async ids(): Promise<string[]> {
    return (await this.database.scan<{ id: string }>('SELECT id FROM sdnc.key ORDER BY id', [])).map(
      ({ id }) => id,
    );
  }
}
