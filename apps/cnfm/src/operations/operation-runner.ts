import { Injectable } from '@nestjs/common';
import { Peers } from '@trunkline/clients';
import { type AsOperationState, CNFM_LABEL } from '@trunkline/contracts';
import { Database, type Transaction } from '@trunkline/database';
import { Follower, Stopping } from '@trunkline/kubernetes';
import { DomainError, isTransient, Lifecycle, log, messageOf, retryDelay } from '@trunkline/runtime';
import { DurableRuns, type Ending, type Run } from '@trunkline/workflow';
import { Placement } from '../clusters/placement';
import { Convergence } from '../deployment/convergence';
import { VnfRecords } from '../deployment/vnf-records';
import type { Instance } from '../instances/instance';
import { InstanceRepository } from '../instances/instance.repository';
import { instanceLink } from '../links';
import { type Course, isRunning, type Operation } from './operation';
import { OperationRepository } from './operation.repository';

/** About half a minute in all, for a cluster or A&AI that is away. */
const RETRY = { retries: 5, baseMs: 1000 };
/** The checkpoint that says for which attempt A&AI has been prepared. */
const PREPARED = 'prepared';
/** The job that waits this long is all that a deleted instance leaves. */
const IDLE_MS = 86_400_000;

const rest = (): Date => new Date(Date.now() + IDLE_MS);

/** Carries out operations. An instance has one run for its whole life, so no two of its operations ever overlap. */
@Injectable()
export class OperationRunner {
  private readonly runs: DurableRuns<null, number, true>;

  constructor(
    private readonly database: Database,
    private readonly instances: InstanceRepository,
    private readonly operations: OperationRepository,
    private readonly convergence: Convergence,
    private readonly records: VnfRecords,
    private readonly placement: Placement,
    follower: Follower,
    peers: Peers,
    lifecycle: Lifecycle,
  ) {
    this.runs = new DurableRuns(database, lifecycle, {
      app: 'cnfm',
      concurrency: 128,
      turn: (run) => this.turn(run),
    });
    follower.follow('cnfm', {
      marksOf: ({ ownerId }, { metadata }) => ({
        id: metadata.uid ?? '',
        selflink: instanceLink(peers.urlOf('cnfm').origin, ownerId, 'resources').href,
        'data-owner': CNFM_LABEL,
        'data-source': 'kubernetes',
      }),
      observed: async (transaction, { ownerId }, { isNews }) => {
        if (isNews) await this.runs.signal(transaction, ownerId, true);
      },
    });
  }

  adopt(transaction: Transaction, instanceId: string): Promise<void> {
    return this.runs.start(transaction, instanceId, null);
  }

  dismiss(transaction: Transaction, instanceId: string): void {
    this.runs.forget(transaction, instanceId);
  }

  /** Changes an instance, provided that it has had no new operation since it was read, and wakes its run. */
  exclusively<Result>(
    { id, operationId }: Instance,
    work: (transaction: Transaction, instance: Instance) => Promise<Result>,
  ): Promise<Result> {
    return this.database.transaction(async (transaction) => {
      // The signal locks the run's row, which a turn also holds while it writes.
      await this.runs.signal(transaction, id, true);
      const instance = await this.instances.get(id, transaction);
      if (instance.operationId !== operationId)
        throw new DomainError('conflict', `Another operation on ${instance.name} has just begun`);
      return work(transaction, instance);
    });
  }

  private async turn(run: Run<null, number, true>): Promise<Ending> {
    const instance = await this.instances.find(run.id);
    let operation = await this.operations.find(instance?.operationId);
    if (!instance || !operation || !isRunning(operation)) return { resumeAt: rest() };
    if (operation.state === 'STARTING') {
      const starting = operation;
      await run.commit(async (transaction) => {
        operation = await this.operations.move(transaction, instance, starting, 'PROCESSING');
      });
    }
    const current = operation as Operation | undefined;
    if (!current) return { resumeAt: rest() };
    try {
      return await this.advance(run, instance, current);
    } catch (error) {
      return error instanceof Stopping ? { resumeAt: new Date() } : this.failed(instance, current, error);
    }
  }

  private async advance(
    run: Run<null, number, true>,
    instance: Instance,
    operation: Operation,
  ): Promise<Ending> {
    const { goal, course, enteredAt } = operation;
    const isUndoing = operation.state === 'ROLLING_BACK';
    const deployment = isUndoing ? instance.deployment : goal.deployment;
    if (goal.isInfoOnly) {
      await this.records.renamed(instance);
      return this.moving(instance, operation, isUndoing ? 'ROLLED_BACK' : 'COMPLETED', {});
    }

    const since = enteredAt.getTime();
    if (deployment && run.steps.get(PREPARED) !== since) {
      await this.records.prepare(instance, deployment);
      await run.checkpoint(PREPARED, since);
    }
    const forceAt = isUndoing || goal.graceMs === undefined ? undefined : since + goal.graceMs;
    const manner = isUndoing ? 'forceful' : (goal.manner ?? 'graceful');
    const progress = await this.convergence.advance(instance.id, deployment, { manner, since, forceAt });
    if ('until' in progress) return { resumeAt: progress.until };
    await this.records.conclude(instance, deployment);
    if (isUndoing)
      return this.moving(instance, operation, course.rollbackAsked ? 'ROLLED_BACK' : 'FAILED', {});

    const { descriptor } = deployment ?? instance;
    const unmet = deployment
      ? await this.placement.warningsAbout(deployment.cluster, descriptor.capabilities)
      : [];
    const outcome = { warnings: [...progress.warnings, ...unmet], error: undefined };
    return this.moving({ ...instance, deployment, descriptor }, operation, 'COMPLETED', outcome);
  }

  private failed(instance: Instance, operation: Operation, error: unknown): Ending {
    const { state, goal, course } = operation;
    const failures = (course.failures ?? 0) + 1;
    const delay = isTransient(error) ? retryDelay(RETRY, failures) : undefined;
    log.warn({ operation: operation.id, reason: messageOf(error), retryInMs: delay }, 'operation failed');
    if (delay !== undefined)
      return {
        ...this.moving(instance, operation, state, { failures }),
        resumeAt: new Date(Date.now() + delay),
      };

    const isUndoing = state === 'ROLLING_BACK';
    const detail = isUndoing
      ? `${course.error?.detail ?? ''} The rollback failed too: ${messageOf(error)}`
      : messageOf(error);
    const status = error instanceof DomainError ? error.status : 500;
    const next = goal.undoesItself && !isUndoing ? 'ROLLING_BACK' : 'FAILED_TEMP';
    return this.moving(instance, operation, next, { error: { status, detail } });
  }

  private moving(instance: Instance, operation: Operation, state: AsOperationState, course: Course): Ending {
    return {
      resumeAt: state === 'ROLLING_BACK' ? new Date() : rest(),
      writes: async (transaction) => {
        const moved = await this.operations.move(transaction, instance, operation, state, course);
        if (moved?.state === 'COMPLETED') this.instances.save(transaction, instance);
      },
    };
  }
}
