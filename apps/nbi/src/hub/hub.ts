import { Injectable } from '@nestjs/common';
import { GuardedClient } from '@trunkline/clients';
import { Database, type Transaction } from '@trunkline/database';
import { enqueue, QueueWorker } from '@trunkline/events';
import { DomainError, Lifecycle, type RetryPolicy, Secrets, UrlGuard } from '@trunkline/runtime';
import { writeNotification } from '../onap/order-writer';
import type { OrderEvent } from '../orders/order-changes';
import { matches } from './hub-query';
import type { Subscription } from './subscription.entity';

interface Delivery {
  subscriptionId: string;
  notification: object;
}

const QUEUE = 'nbi.hub';
/** About a day in all. After that a delivery is parked. */
const RETRY: RetryPolicy = { retries: 300, baseMs: 500, maxMs: 300_000 };

/** Tells listeners of order events: at least once, in order per order, and without one listener delaying another. */
@Injectable()
export class Hub {
  private readonly client: GuardedClient;

  constructor(
    private readonly database: Database,
    private readonly secrets: Secrets,
    guard: UrlGuard,
    lifecycle: Lifecycle,
  ) {
    this.client = new GuardedClient(guard);
    const worker = new QueueWorker(database, QUEUE, RETRY, (delivery) => this.deliver(delivery as Delivery));
    lifecycle.addWorker({
      start: () => worker.start(),
      stop: () => worker.stop().then(() => this.client.close()),
    });
  }

  /** Queues the deliveries in the transaction that makes the events true. */
  async announce(transaction: Transaction, events: OrderEvent[]): Promise<void> {
    if (events.length === 0) return;
    const subscriptions = await this.database.query<Pick<Subscription, 'id' | 'callback' | 'terms'>>(
      'SELECT id, callback, terms FROM nbi.subscription',
      [],
    );
    const entries = events.flatMap((event) => {
      const listeners = subscriptions.filter(({ terms }) => matches(terms, event));
      const notification = listeners.length > 0 ? writeNotification(event) : {};
      // Keyed by callback, so that a listener with one subscription per event type still hears them in order.
      return listeners.map(({ id, callback }) => ({
        key: `${event.order.id} ${callback}`,
        lane: callback,
        payload: { subscriptionId: id, notification } satisfies Delivery,
      }));
    });
    enqueue(transaction, QUEUE, entries);
  }

  private async deliver({ subscriptionId, notification }: Delivery): Promise<void> {
    const [subscription] = await this.database.query<Pick<Subscription, 'callback' | 'password'>>(
      'SELECT callback, password FROM nbi.subscription WHERE id = $1',
      [subscriptionId],
    );
    if (!subscription) return;
    const url = new URL(subscription.callback);
    if (subscription.password) url.password = this.secrets.decrypt(subscription.password);
    const status = await this.client.post(url.href, notification);
    // Also after a 4xx: a listener that is being deployed answers 404 for a while.
    if (status >= 300) throw new DomainError('unavailable', `${url.host} answered ${status}`);
  }
}
