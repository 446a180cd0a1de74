import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { DomainError, type Fields, type PageQuery, Secrets } from '@trunkline/runtime';
import type { ActionMapping, SaltServer } from './configuration.dto';

export const addressOf = ({ host, port = 22 }: SaltServer): string => `${host.toLowerCase()}:${port}`;

@Injectable()
export class ConfigurationStore {
  constructor(
    private readonly database: Database,
    private readonly secrets: Secrets,
  ) {}

  /** Storing a server again is also how a changed host key is accepted. */
  putServer(name: string, server: SaltServer): Promise<void> {
    return this.database.transaction((transaction) => {
      transaction.write(
        'INSERT INTO appc.server VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET sealed = $2',
        [name, this.secrets.encrypt(JSON.stringify(server))],
      );
      transaction.write('DELETE FROM appc.host_key WHERE address = $1', [addressOf(server)]);
    });
  }

  async server(name: string): Promise<SaltServer> {
    const [row] = await this.database.query<{ sealed: string }>(
      'SELECT sealed FROM appc.server WHERE name = $1',
      [name],
    );
    if (!row) throw new DomainError('notFound', `There is no Salt server ${name}`);
    return JSON.parse(this.secrets.decrypt(row.sealed)) as SaltServer;
  }

  async removeServer(name: string): Promise<void> {
    await this.database.query('DELETE FROM appc.server WHERE name = $1', [name]);
  }

  /** Resolves to the fingerprint that holds for an address, which is this one if it had none. */
  async pin(address: string, fingerprint: string): Promise<string | undefined> {
    const [row] = await this.database.query<{ fingerprint: string }>(
      'INSERT INTO appc.host_key VALUES ($1, $2) ON CONFLICT (address) DO UPDATE SET address = $1 RETURNING fingerprint',
      [address, fingerprint],
    );
    return row?.fingerprint;
  }

  async putMapping(vnfType: string, action: string, mapping: ActionMapping): Promise<void> {
    await this.database.query(
      'INSERT INTO appc.action VALUES ($1, $2, $3) ON CONFLICT (vnf_type, action) DO UPDATE SET mapping = $3',
      [vnfType, action, JSON.stringify(mapping)],
    );
  }

  /** A type's own, or else the one for `*`. */
  async mapping(vnfType: string, action: string): Promise<ActionMapping | undefined> {
    const [row] = await this.database.query<{ mapping: ActionMapping }>(
      `SELECT mapping FROM appc.action WHERE vnf_type IN ($1, '*') AND action = $2 ORDER BY vnf_type = '*' LIMIT 1`,
      [vnfType, action],
    );
    return row?.mapping;
  }

  async mappings({ offset, limit }: PageQuery): Promise<Fields[]> {
    const rows = await this.database.scan<{ vnf_type: string; action: string; mapping: Fields }>(
      'SELECT * FROM appc.action ORDER BY vnf_type, action OFFSET $1 LIMIT $2',
      [offset, limit],
    );
    return rows.map(({ vnf_type: vnfType, action, mapping }) => ({ vnfType, action, ...mapping }));
  }

  async removeMapping(vnfType: string, action: string): Promise<void> {
    await this.database.query('DELETE FROM appc.action WHERE vnf_type = $1 AND action = $2', [
      vnfType,
      action,
    ]);
  }
}
