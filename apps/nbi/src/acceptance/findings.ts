import { InvalidInput } from '@trunkline/runtime';
import type { Message, Order, OrderItem } from '../orders/order';
import type { OrderChanges } from '../orders/order-changes';

const isError = ({ severity }: Message): boolean => severity === 'error';

/** What an examination has to say about an order and its items. */
export class Findings {
  private readonly bySubject = new Map<Order | OrderItem, Message[]>();

  constructor(private readonly order: Order) {}

  /** What several items find about their order is said once. */
  add(subject: Order | OrderItem, ...messages: Message[]): void {
    const known = this.bySubject.get(subject) ?? [];
    const news = messages.filter(({ text }) => !known.some((other) => other.text === text));
    this.bySubject.set(subject, [...known, ...news]);
  }

  hasFaults(): boolean {
    return this.bySubject.values().some((messages) => messages.some(isError));
  }

  /** Puts them into the order, rejecting each item that has a fault. */
  record(changes: OrderChanges): void {
    for (const [subject, messages] of this.bySubject) {
      if ('action' in subject && messages.some(isError))
        changes.setItemState(subject, 'rejected', ...messages);
      else changes.tell(subject, ...messages);
    }
  }

  /** For a caller who is waiting for the answer. */
  throwIfFaulty(): void {
    if (!this.hasFaults()) return;
    const faulty = [...this.bySubject].filter(([, messages]) => messages.some(isError));
    throw new InvalidInput(
      faulty.flatMap(([subject, messages]) =>
        messages.map(({ code, field, text }) => ({
          path: [subject === this.order ? 'The order' : `Item ${subject.id}`, field ?? []].flat().join(', '),
          message: `(${code}): ${text.replace(/\.$/, '')}`,
        })),
      ),
    );
  }
}
