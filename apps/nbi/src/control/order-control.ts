import { Injectable } from '@nestjs/common';
import type { Transaction } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';
import { Acceptance } from '../acceptance/acceptance';
import type { Cancellation, Order } from '../orders/order';
import { OrderEngine } from '../orders/order-engine';
import { type OpenOrder, OrderStore } from '../orders/order-store';
import { isOvertaken } from '../orders/order.repository';
import { isFinal, type OrderState } from '../orders/states';
import { amend, type Amendment } from './amendment';
import { type CancellationWish, requestCancellation } from './cancellation';
import { hold, refuseWhileCancelling, resume } from './holding';

const MAX_ATTEMPTS = 50;

type Check = (transaction: Transaction) => Promise<void>;

/** What a client can do to an order in flight. */
@Injectable()
export class OrderControl {
  constructor(
    private readonly store: OrderStore,
    private readonly engine: OrderEngine,
    private readonly acceptance: Acceptance,
  ) {}

  /** All of an amendment takes effect, or none. */
  patch(id: string, amendment: Amendment): Promise<Order> {
    return this.change(id, async (open) => {
      refuseWhileCancelling(open.order);
      const fresh = amend(open, structuredClone(amendment));
      await this.acceptance.admit(open, fresh);
      if (amendment.state) steer(open, amendment.state, amendment.cancellation ?? {});
      if (!open.order.startedAt || fresh.length === 0) return undefined;
      return async (transaction) => {
        const rival = await this.store.claim(open, transaction);
        if (rival)
          throw new DomainError(
            'conflict',
            `The order ${rival.orderId} has the service ${rival.serviceId} first`,
          );
      };
    });
  }

  async cancel(id: string, wish: CancellationWish): Promise<Cancellation> {
    const { cancellation } = await this.change(id, (open) => {
      requestCancellation(open, wish);
      return Promise.resolve(undefined);
    });
    return cancellation as Cancellation;
  }

  private async change(id: string, edit: (open: OpenOrder) => Promise<Check | undefined>): Promise<Order> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const open = await this.store.open(id);
      if (!open) throw new DomainError('notFound', `There is no service order ${id}`);
      if (isFinal(open.order.state))
        throw new DomainError('conflict', `The order is ${open.order.state}, and can no longer be changed`);
      try {
        await this.engine.commit(open, await edit(open));
        return open.order;
      } catch (error) {
        if (!isOvertaken(error)) throw error;
      }
    }
    throw new DomainError('unavailable', 'The order keeps changing; try again');
  }
}

function steer(open: OpenOrder, state: OrderState, wish: CancellationWish): void {
  if (state === 'held') hold(open);
  else if (state === 'inProgress' || state === 'acknowledged') resume(open);
  else if (state === 'cancelled' || state === 'assessingCancellation') requestCancellation(open, wish);
  else throw new DomainError('invalid', 'state can be set only to held, inProgress or cancelled.');
}
