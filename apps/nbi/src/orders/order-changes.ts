import { isFinal, type ItemState, type Message, type Order, type OrderItem, type OrderState } from './order';

/** What happened to an order, with a copy of it as it then was. For an item, the copy holds only that item. */
export interface OrderEvent {
  kind: 'created' | 'orderState' | 'itemState';
  order: Order;
}

/** The only way in which states change, so that each change has its event. */
export class OrderChanges {
  private events: OrderEvent[] = [];

  constructor(readonly order: Order) {}

  setItemState(item: OrderItem, state: ItemState, ...messages: Message[]): void {
    item.state = state;
    item.messages.push(...messages);
    if (isFinal(state)) item.work = undefined;
    if (state === 'completed') item.progress = 100;
    if (state === 'failed') {
      this.order.messages.push(
        ...messages.map((message) => ({ ...message, text: `Item ${item.id}: ${message.text}` })),
      );
    }
    this.events.push({
      kind: 'itemState',
      order: structuredClone({ ...this.order, messages: [], items: [item] }),
    });
  }

  setOrderState(state: OrderState): void {
    const now = new Date().toISOString();
    this.order.state = state;
    if (state === 'inProgress') this.order.startedAt = now;
    if (isFinal(state)) this.order.completedAt = now;
    this.events.push({ kind: 'orderState', order: structuredClone(this.order) });
  }

  /** Ends the order if all of its items have ended. */
  settle(): void {
    const states = this.order.items.map(({ state }) => state);
    if (isFinal(this.order.state) || !states.every(isFinal)) return;
    this.setOrderState(
      !states.includes('failed') ? 'completed' : states.includes('completed') ? 'partial' : 'failed',
    );
  }

  takeEvents(): OrderEvent[] {
    const { events } = this;
    this.events = [];
    return events;
  }
}
