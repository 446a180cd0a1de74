import { type Order, startOf } from './order';
import type { OrderChanges } from './order-changes';

/** How much of the time up to its requested completion an order may use before that date counts as at risk. */
const SAFE_SHARE = 0.8;

/** When to warn, in epoch milliseconds. Each date gets one warning. */
export function jeopardyTime(order: Order): number {
  const { requestedCompletion, jeopardies = [] } = order;
  if (!requestedCompletion || jeopardies.some(({ deadline }) => deadline === requestedCompletion))
    return Infinity;
  const [start, end] = [startOf(order), Date.parse(requestedCompletion)];
  return end <= start ? 0 : start + (end - start) * SAFE_SHARE;
}

export function warnOfJeopardy(changes: OrderChanges): void {
  const { requestedCompletion, items } = changes.order;
  if (!requestedCompletion || jeopardyTime(changes.order) > Date.now()) return;
  const open = items.filter(({ state, work }) => state === 'acknowledged' || work);
  changes.addJeopardy(
    requestedCompletion,
    open.map(({ id }) => id),
  );
}
