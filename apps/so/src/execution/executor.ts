import { Injectable } from '@nestjs/common';
import { type RequestStep, requestStatusEvents } from '@trunkline/contracts';
import { Database, type Transaction } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { counter, Lifecycle, log } from '@trunkline/runtime';
import { DurableRuns, type Ending, type Run, walkGraph } from '@trunkline/workflow';
import { BuildingBlocks } from '../blocks/building-blocks';
import { ModelCatalog } from '../catalog/model-catalog';
import type { Plan, Step } from '../planning/plan';
import { policyFor } from '../planning/rainy-day';
import { type RequestStatus, toWireStatus } from '../requests/request-status';
import { RequestRepository } from '../requests/request.repository';
import { SoSettings } from '../settings';
import { RequestCourse } from './request-course';
import { attemptStep, type Retries } from './step-attempt';
import { RequestView } from './step-context';
import type { StepRecord } from './step-record';

/** Each report wakes the order behind the request, so a quick request makes none before its last. */
const REPORT_EVERY_MS = 10_000;

const requestsEnded = counter('so_requests_total', 'SO requests that ended', ['scope', 'action', 'state']);

/** Carries out accepted requests: forward through the plan, and back through what was done if a step fails. */
@Injectable()
export class Executor {
  private readonly runs: DurableRuns<Plan, StepRecord>;

  constructor(
    private readonly blocks: BuildingBlocks,
    private readonly catalog: ModelCatalog,
    private readonly requests: RequestRepository,
    private readonly events: EventBus,
    private readonly settings: SoSettings,
    database: Database,
    lifecycle: Lifecycle,
  ) {
    this.runs = new DurableRuns(database, lifecycle, {
      app: 'so',
      concurrency: 64,
      turn: (run) => this.turn(run),
    });
  }

  start(transaction: Transaction, requestId: string, plan: Plan): Promise<void> {
    return this.runs.start(transaction, requestId, plan);
  }

  /** Empty for a request that was refused. */
  async timeline(id: string): Promise<RequestStep[]> {
    const run = await this.runs.inspect(id);
    return run
      ? new RequestCourse(new RequestView({ id, ...run }), run.steps, this.settings.retry.retries).timeline()
      : [];
  }

  private async turn(run: Run<Plan, StepRecord>): Promise<Ending> {
    const plan = run.input;
    const request = new RequestView(run, await this.catalog.find(plan.resources[0].model?.uuid));
    const course = new RequestCourse(request, run.steps, this.settings.retry.retries);
    let reportedAt = Date.now();
    const walk = (steps: Step[], onFailure: 'halt' | 'continue', retriesFor: (step: Step) => Retries) =>
      walkGraph(run, {
        steps,
        onFailure,
        attempt: (step, previous) => {
          const act = () => this.blocks.run(step, request, previous?.findings);
          return attemptStep(step, previous, act, retriesFor(step), this.settings);
        },
        afterCheckpoint: async () => {
          if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
          reportedAt = Date.now();
          await run.commit((transaction) => this.report(transaction, request, course.running()));
        },
      });

    let result = await walk(plan.steps, 'halt', ({ block }) =>
      plan.suppressRollback ? 'none' : policyFor(block, plan).retry ? 'all' : 'away',
    );
    // A rollback goes on past a failure, so that as little as possible is left behind.
    if (result === 'failed') result = await walk(course.rollbackSteps(), 'continue', () => 'all');
    if (result instanceof Date)
      return {
        resumeAt: result,
        writes: (transaction) => this.report(transaction, request, course.running()),
      };

    const status = course.ended();
    requestsEnded.inc({ scope: plan.scope, action: plan.action, state: status.state });
    log.info(
      { soRequest: run.id, state: status.state, reason: status.errorSource && status.message },
      'request ended',
    );
    return { writes: (transaction) => this.report(transaction, request, status) };
  }

  private report(transaction: Transaction, request: RequestView, status: RequestStatus): void {
    const { requestId, service, plan } = request;
    const subject = request.find(plan.subjectId) ?? service;
    const serviceInstanceName = request.nameOf(service);
    this.requests.update(transaction, requestId, status, {
      serviceInstanceName,
      [`${plan.scope}InstanceName`]: request.nameOf(subject),
    });
    this.events.publish(transaction, requestStatusEvents, {
      requestId,
      orderNumber: plan.orderNumber,
      instanceReferences: { serviceInstanceId: service.id, serviceInstanceName },
      requestStatus: toWireStatus(status, undefined),
    });
  }
}
