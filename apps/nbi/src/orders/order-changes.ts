import { messages } from './messages';
import type { Cancellation, Message, Order, OrderItem, Origin } from './order';
import {
  CANCELLATION_TRANSITIONS,
  type CancellationState,
  isFinal,
  ITEM_TRANSITIONS,
  type ItemState,
  move,
  ORDER_TRANSITIONS,
  type OrderState,
} from './states';

/** What happened to an order, with a copy of it as it then was. For an item, the copy holds only that item. */
export type OrderEvent = { order: Order } & (
  | { kind: 'orderCreated' | 'orderChanged' | 'orderDeleted' | 'jeopardy' }
  | { kind: 'orderState' | 'itemState'; from: OrderState }
  | { kind: 'cancellationCreated' | 'cancellationState'; cancellation: Cancellation }
);

/** The only way in which an order changes, so that each change has its event. */
export class OrderChanges {
  /** By service id, what is to be stored with the order; undefined for a service that is gone. */
  readonly origins = new Map<string, Origin | undefined>();
  private events: OrderEvent[] = [];
  private changed = false;

  constructor(
    readonly order: Order,
    /** Of the stored order. A write fails if somebody else's came first. */
    public version: number,
  ) {}

  /** Notes a change other than of the order's state. Those that come together make one event. */
  touch(): void {
    this.changed = true;
  }

  tell(subject: Order | OrderItem, ...news: Message[]): void {
    const time = new Date().toISOString();
    subject.messages.push(...news.map((message) => ({ ...message, time })));
  }

  setItemState(item: OrderItem, state: ItemState, ...news: Message[]): void {
    const from = move(ITEM_TRANSITIONS, item, state);
    this.tell(item, ...news);
    if (state === 'completed' || state === 'failed' || state === 'cancelled') item.work = undefined;
    if (state === 'completed') item.progress = 100;
    if (state === 'failed') {
      const itemId = item.id;
      this.tell(
        this.order,
        ...news.map((each) => ({ ...each, itemId, text: `Item ${itemId}: ${each.text}` })),
      );
    }
    this.events.push({
      kind: 'itemState',
      from,
      order: structuredClone({ ...this.order, messages: [], items: [item] }),
    });
    this.touch();
  }

  setOrderState(state: OrderState): void {
    const { order } = this;
    const now = new Date().toISOString();
    if (isFinal(state) && order.cancellation?.state === 'accepted')
      this.setCancellationState(
        'terminatedWithError',
        messages.notCancelled(`it was ${state} before the date`),
      );
    this.noteChange();
    const from = move(ORDER_TRANSITIONS, order, state);
    if (state === 'inProgress') order.startedAt ??= now;
    if (isFinal(state)) order.completedAt = now;
    this.events.push({ kind: 'orderState', from, order: structuredClone(order) });
  }

  addCancellation(cancellation: Cancellation): void {
    this.order.cancellation = cancellation;
    this.events.push({ kind: 'cancellationCreated', order: this.order, cancellation: { ...cancellation } });
  }

  setCancellationState(state: CancellationState, failure?: Message): void {
    const { cancellation } = this.order;
    if (!cancellation) throw new Error('The order has no cancellation');
    const time = new Date().toISOString();
    move(CANCELLATION_TRANSITIONS, cancellation, state);
    if (state === 'inProgress') cancellation.begunAt = time;
    if (state === 'done') cancellation.effectiveAt = this.order.completedAt;
    if (failure) {
      cancellation.failure = { ...failure, time };
      this.tell(this.order, { ...failure, severity: 'information' });
    }
    this.events.push({ kind: 'cancellationState', order: this.order, cancellation: { ...cancellation } });
  }

  addJeopardy(deadline: string, itemIds: string[]): void {
    (this.order.jeopardies ??= []).push({ alertedAt: new Date().toISOString(), deadline, itemIds });
    this.events.push({ kind: 'jeopardy', order: structuredClone(this.order) });
  }

  takeEvents(): OrderEvent[] {
    this.noteChange();
    return this.events.splice(0);
  }

  private noteChange(): void {
    if (this.changed) this.events.push({ kind: 'orderChanged', order: structuredClone(this.order) });
    this.changed = false;
  }
}
