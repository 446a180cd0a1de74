import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, violatedIndex } from '@trunkline/database';
import { DomainError, InvalidInput, isTransient, messageOf, Secrets, UrlGuard } from '@trunkline/runtime';
import { type FindOptionsWhere, JsonContains } from 'typeorm';
import { newId } from '../orders/order';
import { formatQuery, parseQuery } from './hub-query';
import { Subscription } from './subscription.entity';

@Injectable()
export class Subscriptions {
  constructor(
    private readonly database: Database,
    private readonly guard: UrlGuard,
    private readonly secrets: Secrets,
  ) {}

  async add(given: string, queryText: string): Promise<Subscription> {
    const terms = parseQuery(queryText);
    // A name that does not resolve yet may later; every delivery passes the guard again.
    await this.guard.check(given).catch((error: unknown) => {
      if (!isTransient(error))
        throw new InvalidInput([{ path: 'callback', message: `is refused: ${messageOf(error)}` }]);
    });
    const url = new URL(given);
    const password = url.password ? this.secrets.encrypt(url.password) : null;
    url.password = '';
    const callback = password ? url.href : given.trim();
    const query = formatQuery(terms);
    const subscription = {
      id: newId(),
      callback,
      password,
      query,
      terms,
      digest: hash('sha256', `${callback} ${query}`),
      createdAt: new Date(),
    };
    await this.database.entities.insert(Subscription, subscription).catch((error: unknown) => {
      if (violatedIndex(error) !== 'subscription_once') throw error;
      throw new DomainError('invalid', 'A subscription with this callback and query already exists');
    });
    return subscription;
  }

  list(
    filter: { callback?: string; eventType?: string },
    page: { offset?: number; limit?: number },
  ): Promise<[Subscription[], number]> {
    const where: FindOptionsWhere<Subscription> = {};
    if (filter.callback) where.callback = filter.callback;
    if (filter.eventType) where.terms = JsonContains({ eventType: [filter.eventType] });
    return this.database.entities.findAndCount(Subscription, {
      where,
      order: { createdAt: 'ASC', id: 'ASC' },
      skip: page.offset,
      take: page.limit,
    });
  }

  async get(id: string): Promise<Subscription> {
    return (await this.database.entities.findOneBy(Subscription, { id })) ?? unknown(id);
  }

  async remove(id: string): Promise<void> {
    if ((await this.database.entities.delete(Subscription, { id })).affected === 0) unknown(id);
  }
}

function unknown(id: string): never {
  throw new DomainError('notFound', `There is no subscription ${id}`);
}
