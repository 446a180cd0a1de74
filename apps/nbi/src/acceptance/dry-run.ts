import { Injectable } from '@nestjs/common';
import type { PlanPreview } from '@trunkline/contracts';
import { DomainError, isTransient } from '@trunkline/runtime';
import { SoGateway } from '../fulfilment/so-gateway';
import { refusalOf } from '../orders/messages';
import { type Order, type Phase, planOf } from '../orders/order';
import { OrderChanges } from '../orders/order-changes';
import { Examination } from './examination';

type Marked<Entry> = Entry & { itemId: string; operation: Phase };

export interface OrderPlan {
  resources: Marked<PlanPreview['resources'][number]>[];
  steps: Marked<PlanPreview['steps'][number]>[];
}

/** What an order would do if it started now. Nothing is stored, here or in any peer. */
@Injectable()
export class DryRun {
  constructor(
    private readonly examination: Examination,
    private readonly so: SoGateway,
  ) {}

  /** Throws the reasons for which the order would be rejected, or an item refused by SO. */
  async planOf(order: Order): Promise<OrderPlan> {
    const findings = await this.examination.inFull(order, order.items);
    findings.throwIfFaulty();
    const plan: OrderPlan = { resources: [], steps: [] };
    for (const item of order.items) {
      const { phases } = planOf(order, item);
      // What follows a create works on a service that is not there yet.
      for (const operation of phases.slice(0, phases.indexOf('create') + 1 || undefined)) {
        try {
          const preview = await this.so.preview(order, item, operation);
          if (!preview) throw new DomainError('unavailable', 'This SO cannot preview requests');
          const mark = { itemId: item.id, operation };
          plan.resources.push(...preview.resources.map((resource) => ({ ...mark, ...resource })));
          plan.steps.push(...preview.steps.map((step) => ({ ...mark, ...step })));
        } catch (error) {
          if (!(error instanceof DomainError) || isTransient(error)) throw error;
          findings.add(item, refusalOf(error));
        }
      }
    }
    findings.throwIfFaulty();
    findings.record(new OrderChanges(order, 0));
    return plan;
  }
}
