import { Injectable } from '@nestjs/common';
import { type OrchestrationRequest, requestStatusEvents } from '@trunkline/contracts';
import { Database, type Transaction } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { counter, DomainError, Lifecycle, log, timings } from '@trunkline/runtime';
import { DurableRuns, type Ending, type Run } from '@trunkline/workflow';
import { Hub } from '../hub/hub';
import { Acceptance } from './acceptance';
import { Fulfilment } from './fulfilment';
import { isFinal, type Order } from './order';
import { OrderChanges } from './order-changes';
import { OrderRepository } from './order.repository';

const CHECK_AGAIN_MS = 1000;

const ordersPlaced = counter('orders_placed_total', 'Orders acknowledged', []);
const orderSeconds = timings('order_seconds', 'Time from placing an order to its final state', ['state']);

/** Each order is a durable run, which is the only writer of that order once it is placed. */
@Injectable()
export class OrderEngine {
  private readonly runs: DurableRuns<null, never, OrchestrationRequest>;

  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    private readonly acceptance: Acceptance,
    private readonly fulfilment: Fulfilment,
    private readonly hub: Hub,
    events: EventBus,
    lifecycle: Lifecycle,
  ) {
    this.runs = new DurableRuns(database, lifecycle, {
      app: 'nbi',
      concurrency: 64,
      turn: (run) => this.turn(run),
    });
    events.subscribe('nbi', requestStatusEvents, async ({ orderNumber, ...request }) => {
      if (orderNumber)
        await database.transaction((transaction) => this.runs.signal(transaction, orderNumber, request));
    });
  }

  /** Once this resolves, the order will reach a final state whatever happens to the process. */
  async place(order: Order): Promise<void> {
    await this.database.transaction(async (transaction) => {
      this.orders.add(transaction, order);
      await this.runs.start(transaction, order.id, null);
      await this.hub.announce(transaction, [{ kind: 'created', order }]);
    });
    ordersPlaced.inc();
    log.info({ order: order.id, items: order.items.length }, 'order placed');
  }

  /** Removes the record of an order that has ended. Its services stay. */
  async forget(id: string): Promise<void> {
    const order = await this.orders.find(id);
    if (!order) return;
    if (!isFinal(order.state))
      throw new DomainError('conflict', `The order is ${order.state}; it can be deleted once it has ended`);
    await this.database.transaction((transaction) => {
      this.orders.remove(transaction, id);
      this.runs.forget(transaction, id);
    });
  }

  private async turn(run: Run<null, never, OrchestrationRequest>): Promise<Ending> {
    const order = await this.orders.find(run.id);
    if (!order) return {};
    const changes = new OrderChanges(order);
    const writes = async (transaction: Transaction): Promise<void> => {
      this.orders.update(transaction, order);
      await this.hub.announce(transaction, changes.takeEvents());
    };

    if (order.state === 'acknowledged') {
      await this.acceptance.decide(changes);
      // Committed before SO hears of the order: checked again after a crash, a delete would find its service gone.
      if (changes.order.state === 'inProgress') await run.commit(writes);
    }
    if (order.state === 'inProgress') await this.fulfilment.advance(changes, run.signals, run.stopping);

    if (isFinal(order.state)) {
      orderSeconds.observe({ state: order.state }, (Date.now() - Date.parse(order.placedAt)) / 1000);
      log.info({ order: order.id, state: order.state }, 'order ended');
      return { writes };
    }
    const dueTimes = order.items.flatMap(({ work }) => work?.dueAt ?? []);
    return {
      writes,
      resumeAt: new Date(dueTimes.length > 0 ? Math.min(...dueTimes) : Date.now() + CHECK_AGAIN_MS),
    };
  }
}
