import { DomainError } from '@trunkline/runtime';
import type { Order } from '../orders/order';
import type { OrderChanges } from '../orders/order-changes';

/** Has each running request contacted at once, to hear what the order's state now asks of it. */
export function tellRequests(order: Order): void {
  order.steered = true;
  for (const { work } of order.items) if (work) Object.assign(work, { untold: true, dueAt: 0 });
}

export function hold(changes: OrderChanges): void {
  const { order } = changes;
  if (order.state === 'held') return;
  refuseWhileCancelling(order);
  order.heldAt = new Date().toISOString();
  for (const item of order.items) if (item.work) changes.setItemState(item, 'held');
  tellRequests(order);
  changes.setOrderState('held');
}

export function resume(changes: OrderChanges): void {
  const { order } = changes;
  refuseWhileCancelling(order);
  if (!order.heldAt) return;
  const heldFor = Date.now() - Date.parse(order.heldAt);
  order.heldAt = order.blockedSince = undefined;
  changes.setOrderState(order.startedAt ? 'inProgress' : 'acknowledged');
  for (const item of order.items) {
    if (!item.work) continue;
    item.work.deadline += heldFor;
    changes.setItemState(item, 'inProgress');
  }
  tellRequests(order);
}

export function refuseWhileCancelling({ cancellation }: Order): void {
  if (cancellation?.state === 'inProgress') throw new DomainError('conflict', 'The order is being cancelled');
}
