import { DomainError } from '@trunkline/runtime';
import { messages } from '../orders/messages';
import { type Cancellation, newId, type Order } from '../orders/order';
import type { OrderChanges } from '../orders/order-changes';
import { tellRequests } from './holding';

export type CancellationWish = Pick<Cancellation, 'reason' | 'requestedFor' | 'extras'>;

/** When the order's cancellation is to begin, in epoch milliseconds. */
export function cancellationTime({ cancellation, placedAt }: Order): number {
  return cancellation?.state === 'accepted' ? Date.parse(cancellation.requestedFor ?? placedAt) : Infinity;
}

export function requestCancellation(changes: OrderChanges, wish: CancellationWish): void {
  const { order } = changes;
  const { id, state } = order.cancellation ?? {};
  if (state === 'accepted' || state === 'inProgress')
    throw new DomainError('conflict', `The cancellation ${id ?? ''} of this order is still ${state}`);
  changes.addCancellation({ id: newId(), orderId: order.id, state: 'accepted', ...wish });
  if (!wish.requestedFor || cancellationTime(order) <= Date.now()) beginCancellation(changes);
}

/** An order that has started nothing is cancelled at once. Any other stands still until it has been assessed. */
export function beginCancellation(changes: OrderChanges): void {
  changes.setCancellationState('inProgress');
  if (changes.order.startedAt) {
    tellRequests(changes.order);
    changes.setOrderState('assessingCancellation');
  } else {
    cancelUnstartedItems(changes);
    endCancellation(changes);
  }
}

export function refuseCancellation(changes: OrderChanges, reason: string): void {
  changes.setCancellationState('terminatedWithError', messages.notCancelled(reason));
  tellRequests(changes.order);
  changes.setOrderState(changes.order.heldAt ? 'held' : 'inProgress');
}

/** Completed items follow, each once those that rely on it are undone. */
export function grantCancellation(changes: OrderChanges, deadline: number): void {
  const { order } = changes;
  order.heldAt = undefined;
  changes.setOrderState('pendingCancellation');
  cancelUnstartedItems(changes);
  for (const item of order.items) {
    if (!item.work) continue;
    item.work.deadline = deadline;
    changes.setItemState(item, 'pendingCancellation');
  }
  tellRequests(order);
}

export function endCancellation(changes: OrderChanges): void {
  const { items } = changes.order;
  const stuck = items.filter((item) => item.messages.some(messages.isUndoFailure)).map(({ id }) => id);
  if (stuck.length === 0) {
    changes.setOrderState('cancelled');
    changes.setCancellationState('done');
    return;
  }
  changes.setCancellationState(
    'terminatedWithError',
    messages.notCancelled(`item ${stuck.join(', ')} could not be undone`),
  );
  changes.setOrderState(
    items.some(({ action, state }) => action === 'add' && state === 'completed') ? 'partial' : 'failed',
  );
}

function cancelUnstartedItems(changes: OrderChanges): void {
  for (const item of changes.order.items)
    if (item.state === 'acknowledged') changes.setItemState(item, 'cancelled');
}
