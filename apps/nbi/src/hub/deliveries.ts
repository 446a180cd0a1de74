import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { GuardedClient } from '@trunkline/clients';
import { Database, type Transaction } from '@trunkline/database';
import { enqueue, FailedMessages, QueueWorker } from '@trunkline/events';
import { asText, DomainError, type Fields, Lifecycle, Secrets, UrlGuard } from '@trunkline/runtime';
import type { Page } from '../search/criteria';
import { NbiSettings } from '../settings';
import type { Subscription } from './subscription.entity';

export type Recipient = Pick<Subscription, 'id' | 'callback'>;

interface Delivery {
  subscriptionId: string;
  notification: Fields;
}

export interface FailedDelivery {
  state: 'retrying' | 'parked';
  reason?: string;
  nextAttemptDate?: string;
  parkedDate?: string;
  event: Fields;
}

const QUEUE = 'nbi.hub';

const scopeOf = ({ id, callback }: Recipient) => ({ lane: callback, containing: { subscriptionId: id } });

/** Posts notifications: at least once, in order per subject, and without one listener delaying another. */
@Injectable()
export class Deliveries {
  private readonly client: GuardedClient;
  private readonly failures: FailedMessages;

  constructor(
    private readonly database: Database,
    private readonly secrets: Secrets,
    settings: NbiSettings,
    guard: UrlGuard,
    lifecycle: Lifecycle,
  ) {
    this.client = new GuardedClient(guard);
    this.failures = new FailedMessages(database, QUEUE);
    const retry = { retries: settings.hubRetries, baseMs: 500, maxMs: 300_000 };
    const worker = new QueueWorker(database, QUEUE, retry, (delivery) => this.deliver(delivery as Delivery));
    lifecycle.addWorker({
      start: () => worker.start(),
      stop: () => worker.stop().then(() => this.client.close()),
    });
  }

  queue(transaction: Transaction, parcels: { to: Recipient; subject: string; notification: Fields }[]): void {
    // Keyed by callback, so that a listener with one subscription per event type still hears them in order.
    const entries = parcels.map(({ to, subject, notification }) => ({
      key: `${subject} ${to.callback}`,
      lane: to.callback,
      payload: { subscriptionId: to.id, notification } satisfies Delivery,
    }));
    enqueue(transaction, QUEUE, entries);
  }

  async failed(
    to: Recipient,
    { offset, limit = 100 }: { offset?: number; limit?: number },
  ): Promise<Page<FailedDelivery>> {
    const [messages, total] = await this.failures.list(scopeOf(to), { offset, limit });
    const items = messages.map(({ payload, parked, reason, time }): FailedDelivery => ({
      state: parked ? 'parked' : 'retrying',
      reason: reason ?? undefined,
      [parked ? 'parkedDate' : 'nextAttemptDate']: time.toISOString(),
      event: (payload as Delivery).notification,
    }));
    return { items, total };
  }

  /** Resolves to their number. */
  replay(to: Recipient): Promise<number> {
    return this.failures.replay(scopeOf(to));
  }

  discardParked(to: Recipient): Promise<void> {
    return this.failures.discardParked(scopeOf(to));
  }

  private async deliver({ subscriptionId, notification }: Delivery): Promise<void> {
    const [subscription] = await this.database.query<Pick<Subscription, 'callback' | 'password' | 'secret'>>(
      'SELECT callback, password, secret FROM nbi.subscription WHERE id = $1',
      [subscriptionId],
    );
    if (!subscription) return;
    const { callback, password, secret } = subscription;
    const url = new URL(callback);
    if (password) url.password = this.secrets.decrypt(password);
    const status = await this.client.post(
      url.href,
      notification,
      secret ? signed(notification, this.secrets.decrypt(secret)) : {},
    );
    // Also after a 4xx: a listener that is being deployed answers 404 for a while.
    if (status >= 300) throw new DomainError('unavailable', `${url.host} answered ${status}`);
  }
}

/** The headers of the Standard Webhooks specification, whose secrets are `whsec_` and base64. Any other is taken as text. */
function signed(notification: Fields, secret: string): Record<string, string> {
  const key = secret.startsWith('whsec_') ? Buffer.from(secret.slice('whsec_'.length), 'base64') : secret;
  // A partner's event may have any text for an id.
  const id = encodeURIComponent(asText(notification.eventId) ?? '');
  const time = String(Math.floor(Date.now() / 1000));
  const signature = createHmac('sha256', key)
    .update(`${id}.${time}.${JSON.stringify(notification)}`)
    .digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': time, 'webhook-signature': `v1,${signature}` };
}
