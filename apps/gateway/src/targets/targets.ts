import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import {
  DomainError,
  type Fields,
  InvalidInput,
  messageOf,
  type PageQuery,
  Secrets,
  UrlGuard,
} from '@trunkline/runtime';
import { LRUCache } from 'lru-cache';
import type { Contract } from '../payloads/contract';
import { Specifications } from '../specifications/specifications';
import { type Binding, bindingOf, checkCredentials, type Credentials, type TargetInput } from './target';

/** A logical system, as it is bound in this deployment. */
export interface Target extends Binding {
  name: string;
  specification: string;
  version: string;
  credentials?: Credentials;
  contract: Contract;
}

interface TargetRow extends Pick<Target, 'name' | 'specification' | 'version'> {
  binding: Binding;
  credentials: string | null;
}

const CHANGED = 'gateway.target';

@Injectable()
export class Targets {
  /** The time limit is for a lost notification. */
  private readonly cache = new LRUCache<string, Target>({ max: 200, ttl: 60_000 });

  constructor(
    private readonly database: Database,
    private readonly specifications: Specifications,
    private readonly secrets: Secrets,
    private readonly guard: UrlGuard,
  ) {
    database.listen(CHANGED, () => this.cache.clear());
  }

  async bind(name: string, input: TargetInput): Promise<void> {
    const { specification, credentials, idempotencyHeader = 'x' } = input;
    if (!/^[\w.-]{1,100}$/.test(name))
      throw new DomainError('invalid', "A target's name has up to 100 letters, digits, dots and dashes");
    if (!/^[\w-]+$/.test(idempotencyHeader))
      throw new InvalidInput([{ path: 'idempotencyHeader', message: "must be a header's name" }]);
    if (credentials) checkCredentials(credentials);
    const versions = (await this.specifications.list({}, specification)).map(({ version }) => version);
    const version = input.version ?? versions.at(-1);
    if (version === undefined || !versions.includes(version))
      throw new InvalidInput([
        { path: 'specification', message: `${specification} ${version ?? ''} has not been imported` },
      ]);
    await this.checkUrl('url', input.url);
    if (credentials?.tokenUrl !== undefined)
      await this.checkUrl('credentials.tokenUrl', credentials.tokenUrl);

    await this.change(
      `INSERT INTO gateway.target VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT (name) DO UPDATE SET specification = $2, version = $3, binding = $4, credentials = $5`,
      [
        name,
        specification,
        version,
        JSON.stringify(bindingOf(input)),
        credentials && this.secrets.encrypt(JSON.stringify(credentials)),
      ],
    );
  }

  unbind(name: string): Promise<void> {
    return this.change('DELETE FROM gateway.target WHERE name = $1', [name]);
  }

  async find(name: string): Promise<Target | undefined> {
    const cached = this.cache.get(name);
    if (cached) return cached;
    const [row] = await this.database.query<TargetRow>('SELECT * FROM gateway.target WHERE name = $1', [
      name,
    ]);
    if (!row) return undefined;
    const { binding, specification, version } = row;
    const credentials =
      row.credentials === null
        ? undefined
        : (JSON.parse(this.secrets.decrypt(row.credentials)) as Credentials);
    const target = {
      ...binding,
      name,
      specification,
      version,
      credentials,
      contract: await this.specifications.contract(specification, version),
    };
    this.cache.set(name, target);
    return target;
  }

  async get(name: string, kind: 'notFound' | 'invalid' = 'notFound'): Promise<Target> {
    const target = await this.find(name);
    if (!target) throw new DomainError(kind, `The target ${name} is not bound`);
    return target;
  }

  async list({ offset, limit }: PageQuery): Promise<Target[]> {
    const rows = await this.database.scan<{ name: string }>(
      'SELECT name FROM gateway.target ORDER BY name OFFSET $1 LIMIT $2',
      [offset, limit],
    );
    return (await Promise.all(rows.map(({ name }) => this.find(name)))).flatMap((target) => target ?? []);
  }

  private async change(text: string, values: unknown[]): Promise<void> {
    await this.database.transaction((transaction) => {
      transaction.write(text, values);
      transaction.notify(CHANGED);
    });
    this.cache.clear();
  }

  private async checkUrl(path: string, text: string): Promise<void> {
    const url = await this.guard.check(text).catch((error: unknown) => {
      throw new InvalidInput([{ path, message: `cannot be used: ${messageOf(error)}` }]);
    });
    if (url.username || url.password || (path === 'url' && (url.search || url.hash)))
      throw new InvalidInput([
        { path, message: 'must hold no login and no query; a login goes into credentials' },
      ]);
  }
}

export const viewOf = ({ contract, credentials, ...rest }: Target): Fields => ({
  ...rest,
  credentials: credentials && { type: credentials.type },
  operations: [...contract.operations.keys()],
  listenerPath: `/gateway/v1/events/${rest.name}`,
});
