import { Injectable } from '@nestjs/common';
import type { OrchestrationRequest } from '@trunkline/contracts';
import { DomainError } from '@trunkline/runtime';
import { grantCancellation, refuseCancellation } from '../control/cancellation';
import { deletes, type Order } from '../orders/order';
import type { OrderChanges } from '../orders/order-changes';
import { NbiSettings } from '../settings';
import { ItemTracker } from './item-tracker';
import { settle, startItems } from './sequencing';
import { requestIdOf, SoGateway } from './so-gateway';

const PARALLEL_CALLS = 8;
const ASSESS_AGAIN_MS = 1000;

export interface Turn {
  news: OrchestrationRequest[];
  stopping: AbortSignal;
  /** Stores the order as it now is. */
  commit: () => Promise<void>;
}

/** Takes the items of an accepted order through SO, and back again if it is cancelled. */
@Injectable()
export class Fulfilment {
  constructor(
    private readonly tracker: ItemTracker,
    private readonly so: SoGateway,
    private readonly settings: NbiSettings,
  ) {}

  /** Does all that can be done now. Resolves to when there is more, in epoch milliseconds. */
  async advance(changes: OrderChanges, { news, stopping, commit }: Turn): Promise<number> {
    const { order } = changes;
    for (const item of order.items) {
      for (const request of news) {
        if (item.work && request.requestId === requestIdOf(order, item, item.work.phase))
          this.tracker.apply(changes, item, item.work, request);
      }
    }
    // Fixed now, or an item that is told to wait a second would be due again before slow neighbours are through.
    const now = Date.now();
    for (;;) {
      // Committed before SO hears of it: an item that is stored as waiting may still be amended or cancelled.
      if (startItems(changes, Date.now() + this.settings.itemTimeoutMs)) await commit();
      if (stopping.aborted) return now;
      const due = order.items.filter(({ work }) => work && work.dueAt <= now).slice(0, PARALLEL_CALLS);
      if (due.length > 0)
        await Promise.all(
          due.map(async (item) => item.work && this.tracker.contact(changes, item, item.work)),
        );
      else if (order.state !== 'assessingCancellation') break;
      else if (await this.assess(changes)) await commit();
      else return Date.now() + ASSESS_AGAIN_MS;
    }
    settle(changes);
    return Math.min(...order.items.map(({ work }) => work?.dueAt ?? Infinity));
  }

  /** Grants or refuses the cancellation. False while SO is briefly away. */
  private async assess(changes: OrderChanges): Promise<boolean> {
    const { order } = changes;
    let obstacle: string | undefined;
    try {
      obstacle = await this.obstacleToCancelling(order);
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      if (Date.now() - Date.parse(order.cancellation?.begunAt ?? '') < this.settings.peerPatienceMs)
        return false;
      obstacle = error.message;
    }
    if (obstacle) refuseCancellation(changes, obstacle);
    else grantCancellation(changes, Date.now() + this.settings.itemTimeoutMs);
    return true;
  }

  private async obstacleToCancelling(order: Order): Promise<string | undefined> {
    const started = order.items.filter(({ state, work }) => work || state === 'completed');
    const destructive = started.find(deletes);
    if (destructive)
      return `item ${destructive.id} has begun to ${destructive.action} its service, which cannot be undone`;
    // A request that is not held could pass its point of no return just after it was asked.
    if (started.some(({ work }) => work?.untold))
      throw new DomainError('unavailable', 'SO could not be told to hold its requests');
    for (const item of started.filter(({ action }) => action === 'add')) {
      const point = await this.so.pointOfNoReturn(order, item);
      if (point) return `item ${item.id} has passed its point of no return, ${point}`;
    }
    return undefined;
  }
}
