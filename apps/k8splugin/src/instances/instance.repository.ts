import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Conditions, Database, lostRace, type Transaction } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';
import type { Instance } from './instance';
import type { InstanceQuery } from './instance.dto';

const SELECT = 'SELECT id, state, setup, previous FROM k8splugin.instance';

export const digestOf = (content: Buffer): string => hash('sha256', content);

@Injectable()
export class InstanceRepository {
  constructor(private readonly database: Database) {}

  async find(id: string): Promise<Instance | undefined> {
    return (await this.database.query<Instance>(`${SELECT} WHERE id = $1`, [id]))[0];
  }

  async get(id: string): Promise<Instance> {
    const instance = await this.find(id);
    if (!instance) throw new DomainError('notFound', `There is no instance ${id}`);
    return instance;
  }

  /** One that can be changed. */
  async running(id: string): Promise<Instance> {
    const instance = await this.get(id);
    if (instance.state !== 'DONE')
      throw new DomainError('conflict', `The instance ${id} is ${instance.state}; it can only be deleted`);
    return instance;
  }

  list(query: InstanceQuery): Promise<Instance[]> {
    const conditions = new Conditions()
      .add('rb_name = ?', query['rb-name'] || undefined)
      .add('rb_version = ?', query['rb-version'] || undefined)
      .add('profile_name = ?', query['profile-name'] || undefined);
    const [limits, values] = conditions.page(query);
    return this.database.scan(`${SELECT} ${conditions.where} ORDER BY position ${limits}`, values);
  }

  async save(instance: Instance, within?: Transaction): Promise<void> {
    const { id, state, setup, previous } = instance;
    const { request } = setup;
    await (within ?? this.database)
      .query(
        `INSERT INTO k8splugin.instance (id, rb_name, rb_version, profile_name, state, setup, previous)
         VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (id) DO UPDATE
         SET (rb_name, rb_version, profile_name, state, setup, previous) = ($2, $3, $4, $5, $6, $7)`,
        [
          id,
          request['rb-name'],
          request['rb-version'],
          request['profile-name'],
          state,
          JSON.stringify(setup),
          JSON.stringify(previous),
        ],
      )
      .catch((error: unknown) => {
        throw lostRace(error)
          ? new DomainError('conflict', `The profile ${request['profile-name']} has been deleted`)
          : error;
      });
  }

  remove(transaction: Transaction, id: string): void {
    transaction.write('DELETE FROM k8splugin.instance WHERE id = $1', [id]);
  }

  /** Keeps an archive for as long as the instance lives. Resolves to its digest. */
  async keep(id: string, content: Buffer): Promise<string> {
    const digest = digestOf(content);
    await this.database.query('INSERT INTO k8splugin.snapshot VALUES ($1, $2, $3) ON CONFLICT DO NOTHING', [
      id,
      digest,
      content,
    ]);
    return digest;
  }

  async snapshot(id: string, digest: string): Promise<Buffer> {
    const text = 'SELECT content FROM k8splugin.snapshot WHERE instance_id = $1 AND digest = $2';
    const [snapshot] = await this.database.query<{ content: Buffer }>(text, [id, digest]);
    if (!snapshot) throw new DomainError('conflict', `The instance ${id} has lost an archive`);
    return snapshot.content;
  }
}
