import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Peers, type RestClient } from '@trunkline/clients';
import { DEFAULT_NAMING_POLICY } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { asRecord, DomainError, Lifecycle, parseJson } from '@trunkline/runtime';
import { LRUCache } from 'lru-cache';
import { refusal } from '../errors';
import { DEFAULT_POLICY } from './default-policy';
import { parsePolicy, type Policy } from './policy';
import { StoredPolicy } from './stored-policy.entity';

const CHANGED = 'naming.policy';

/** Policies come from the local table, or from a policy engine if `TRUNKLINE_POLICY_URL` names one. */
@Injectable()
export class PolicyService {
  private readonly engine: RestClient | undefined;
  private readonly cache = new LRUCache<string, Promise<Policy>>({ max: 200, ttl: 30_000 });

  constructor(
    private readonly database: Database,
    peers: Peers,
    lifecycle: Lifecycle,
  ) {
    this.engine = peers.has('policy')
      ? peers.foreignClient('policy', { peer: 'The policy engine' })
      : undefined;
    database.listen(CHANGED, () => this.cache.clear());
    lifecycle.addSetup(() =>
      database.entities
        .createQueryBuilder()
        .insert()
        .into(StoredPolicy)
        .values({ name: DEFAULT_NAMING_POLICY, text: JSON.stringify(DEFAULT_POLICY) })
        .orIgnore()
        .execute(),
    );
  }

  find(name: string, useDb: boolean | undefined): Promise<Policy> {
    const engine = useDb ? undefined : this.engine;
    const key = `${engine ? 'engine' : 'local'} ${name}`;
    let policy = this.cache.get(key);
    if (!policy) {
      policy = (engine ? decision(engine, name) : this.text(name).then(parseJson)).then((found) =>
        parsePolicy(name, found),
      );
      this.cache.set(key, policy);
      policy.catch(() => this.cache.delete(key));
    }
    return policy;
  }

  async text(name: string): Promise<string> {
    const stored = await this.database.entities.findOneBy(StoredPolicy, { name });
    if (!stored) throw new DomainError('notFound', `Could not find the policy data for ${name}`);
    return stored.text;
  }

  /** Adds or replaces a policy. One that could never give a name is refused now. */
  async save(name: string, value: unknown): Promise<void> {
    const text = typeof value === 'string' ? value.replace(/^\uFEFF/, '') : JSON.stringify(value);
    parsePolicy(name, parseJson(text));
    await this.database.transaction(async (transaction) => {
      await (await transaction.entities()).upsert(StoredPolicy, { name, text }, ['name']);
      transaction.notify(CHANGED);
    });
    this.cache.clear();
  }
}

async function decision(engine: RestClient, name: string): Promise<unknown> {
  const reply = await engine.json('POST', '/policy/pdpx/v1/decision', {
    body: {
      ONAPName: 'SDNC',
      ONAPComponent: 'CCSDK',
      ONAPInstance: 'CCSDK-ms-neng',
      requestId: randomUUID(),
      action: 'naming',
      resource: { 'policy-id': name },
    },
  });
  if (!Array.isArray(reply) && Object.keys(asRecord(asRecord(reply).policies)).length === 0) {
    throw refusal('Policy not found in policy manager.');
  }
  return reply;
}
