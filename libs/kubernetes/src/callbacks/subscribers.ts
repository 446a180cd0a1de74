import { Injectable } from '@nestjs/common';
import { GuardedClient } from '@trunkline/clients';
import { Database, type Sql, type Transaction } from '@trunkline/database';
import { enqueue, QueueWorker } from '@trunkline/events';
import { DomainError, Lifecycle, messageOf, Secrets, UrlGuard } from '@trunkline/runtime';

export interface Subscriber<Details> {
  id: string;
  details: Details;
}

interface Delivery {
  scope: string;
  id: string;
  body: object;
}

const QUEUE = 'kubernetes.callbacks';
/** About an hour in all. */
const RETRY = { retries: 20, baseMs: 500, maxMs: 300_000 };

/** Those who are called back about instances: at least once, in order, and without one delaying another. */
@Injectable()
export class Subscribers {
  private readonly client: GuardedClient;

  constructor(
    private readonly database: Database,
    private readonly secrets: Secrets,
    private readonly guard: UrlGuard,
    lifecycle: Lifecycle,
  ) {
    this.client = new GuardedClient(guard);
    const worker = new QueueWorker(database, QUEUE, RETRY, (delivery) => this.deliver(delivery as Delivery));
    lifecycle.addWorker({
      start: () => worker.start(),
      stop: () => worker.stop().then(() => this.client.close()),
    });
  }

  /** The URL to call, and the same without its password. */
  async checked(field: string, text: string): Promise<{ url: URL; shown: string }> {
    const url = await this.guard.check(text).catch((error: unknown) => {
      throw new DomainError('invalid', `${field} is refused: ${messageOf(error)}`);
    });
    return { url, shown: url.password ? Object.assign(new URL(url), { password: '' }).href : text };
  }

  /** Resolves to false if there is one of this id and it may not be replaced. */
  async save(
    scope: string,
    { id, details }: Subscriber<object>,
    url: URL,
    mayReplace = false,
  ): Promise<boolean> {
    const saved = await this.database.query(
      `INSERT INTO kubernetes.subscriber VALUES ($1, $2, $3, $4)
       ON CONFLICT (scope, id) DO UPDATE SET url = $3, details = $4 WHERE $5 RETURNING id`,
      [scope, id, this.secrets.encrypt(url.href), JSON.stringify(details), mayReplace],
    );
    return saved.length > 0;
  }

  list<Details>(
    scope: string,
    { offset = 0, limit }: { offset?: number; limit?: number } = {},
    sql: Sql = this.database,
  ): Promise<Subscriber<Details>[]> {
    const text =
      'SELECT id, details FROM kubernetes.subscriber WHERE scope = $1 ORDER BY id LIMIT $2 OFFSET $3';
    return sql.query(text, [scope, limit, offset]);
  }

  async get<Details>(scope: string, id: string): Promise<Subscriber<Details>> {
    const text = 'SELECT id, details FROM kubernetes.subscriber WHERE scope = $1 AND id = $2';
    const [subscriber] = await this.database.query<Subscriber<Details>>(text, [scope, id]);
    if (!subscriber) throw new DomainError('notFound', `There is no subscription ${id}`);
    return subscriber;
  }

  /** Without an id, all of the scope. */
  remove(transaction: Transaction, scope: string, id?: string): void {
    transaction.write('DELETE FROM kubernetes.subscriber WHERE scope = $1 AND id = coalesce($2, id)', [
      scope,
      id,
    ]);
  }

  send(transaction: Transaction, scope: string, id: string, body: object): void {
    const key = `${scope} ${id}`;
    enqueue(transaction, QUEUE, [{ key, lane: key, payload: { scope, id, body } satisfies Delivery }]);
  }

  private async deliver({ scope, id, body }: Delivery): Promise<void> {
    const text = 'SELECT url FROM kubernetes.subscriber WHERE scope = $1 AND id = $2';
    const [subscriber] = await this.database.query<{ url: string }>(text, [scope, id]);
    if (!subscriber) return;
    const status = await this.client.post(this.secrets.decrypt(subscriber.url), body);
    if (status >= 300) throw new DomainError('unavailable', `The subscriber ${id} answered ${status}`);
  }
}
