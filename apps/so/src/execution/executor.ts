import { Injectable } from '@nestjs/common';
import {
  interactionEnds,
  type RequestCommand,
  type RequestStep,
  requestStatusEvents,
} from '@trunkline/contracts';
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
import { type Signal, takeCommands } from './control';
import { RequestCourse } from './request-course';
import { attemptStep, type Retries } from './step-attempt';
import { RequestView } from './step-context';
import type { StepRecord } from './step-record';

/** Each report wakes the order behind the request, so a quick request makes none before its last. */
const REPORT_EVERY_MS = 10_000;

const HELD_TURN_MS = 86_400_000;

const requestsEnded = counter('so_requests_total', 'SO requests that ended', ['scope', 'action', 'state']);

/** Carries out accepted requests: forward through the plan, and back through what was done if a step fails. */
@Injectable()
export class Executor {
  private readonly runs: DurableRuns<Plan, StepRecord, Signal>;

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
    events.subscribe('so', interactionEnds, async ({ notify }) => {
      const [, requestId, wake] = /^so (\S+) (.+)$/s.exec(notify) ?? [];
      if (requestId && wake)
        await database.transaction((transaction) => this.runs.signal(transaction, requestId, { wake }));
    });
  }

  start(transaction: Transaction, requestId: string, plan: Plan): Promise<void> {
    return this.runs.start(transaction, requestId, plan, plan.urgency);
  }

  tell(transaction: Transaction, requestId: string, command: RequestCommand): Promise<void> {
    return this.runs.signal(transaction, requestId, command);
  }

  /** Empty for a request that was refused. */
  async timeline(id: string): Promise<RequestStep[]> {
    const run = await this.runs.inspect(id);
    return run
      ? new RequestCourse(new RequestView({ id, ...run }), run.steps, this.settings.retry.retries).timeline()
      : [];
  }

  private async turn(run: Run<Plan, StepRecord, Signal>): Promise<Ending> {
    const control = await takeCommands(run);
    const plan = run.input;
    const request = new RequestView(run, await this.catalog.find(plan.resources[0].model?.uuid));
    const course = new RequestCourse(request, run.steps, this.settings.retry.retries);
    let reportedAt = Date.now();
    const walk = (steps: Step[], onFailure: 'halt' | 'continue', retriesFor: (step: Step) => Retries) =>
      walkGraph(run, {
        steps,
        onFailure,
        attempt: async (step, previous) => {
          // Its checkpoint finds the command that came first, which ends the turn.
          if (!previous?.findings && !(await this.mayStart(step, request)))
            return { state: 'waiting', startedAt: Date.now(), failures: 0 };
          const act = () => this.blocks.run(step, request, previous?.findings);
          return attemptStep(step, previous, act, retriesFor(step), this.settings);
        },
        afterCheckpoint: async () => {
          if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
          reportedAt = Date.now();
          await run.commit((transaction) => this.report(transaction, request, course.running()));
        },
      });

    const retriesFor = ({ block }: Step): Retries =>
      plan.suppressRollback ? 'none' : policyFor(block, plan).retry ? 'all' : 'away';
    let result =
      control === 'cancel'
        ? 'failed'
        : control === 'hold'
          ? new Date(Date.now() + HELD_TURN_MS)
          : await walk(plan.steps, 'halt', retriesFor);
    // A rollback goes on past a failure, so that as little as possible is left behind.
    if (result === 'failed') result = await walk(course.rollbackSteps(), 'continue', () => 'all');
    if (result instanceof Date)
      return {
        resumeAt: result,
        priority: plan.urgency,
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

  private async mayStart(step: Step, request: RequestView): Promise<boolean> {
    const permanent = request.noReturnAt(step);
    if (!permanent) return true;
    return this.requests.passNoReturn(request.requestId, `${step.block}BB of ${permanent.label}`);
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
