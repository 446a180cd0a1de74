import type { RequestStep } from '@trunkline/contracts';
import { succeeded } from '@trunkline/workflow';
import { NOUNS } from '../planning/blocks';
import type { Step } from '../planning/plan';
import { policyFor, type Remedy } from '../planning/rainy-day';
import { planRollback } from '../planning/rollback';
import type { RequestStatus } from '../requests/request-status';
import { controlOf } from './control';
import type { RequestView } from './step-context';
import type { StepRecord } from './step-record';

/** How a request has gone so far, derived from its plan and checkpoints alone. */
export class RequestCourse {
  constructor(
    private readonly request: RequestView,
    private readonly records: ReadonlyMap<string, StepRecord>,
    private readonly maxRetries: number,
  ) {}

  /** Empty until a step has failed or the request is cancelled. */
  rollbackSteps(): Step[] {
    const remedy = this.remedy();
    return remedy ? planRollback(this.request.plan.steps, this.records, remedy) : [];
  }

  running(): RequestStatus {
    const { steps } = this.request.plan;
    const done = steps.filter(({ id }) => succeeded(this.records.get(id))).length;
    const failed = this.firstFailure(steps);
    const undoing = this.remedy() !== undefined;
    const held = controlOf(this.records) === 'hold' ? ' The request is held.' : '';
    const retrying = (undoing ? this.rollbackSteps() : steps)
      .map(({ id }) => this.records.get(id))
      .find((record) => record?.state === 'waiting' && record.error);
    const seconds = Math.max(Math.ceil(((retrying?.notBefore ?? 0) - Date.now()) / 1000), 0);
    return {
      ...this.cause(),
      state: 'IN_PROGRESS',
      progress: Math.min(5 + Math.floor((95 * done) / steps.length), 99),
      flow: failed
        ? `${failed.block}BB has failed.`
        : `${done} of ${steps.length} building blocks are done.${held}`,
      retry:
        retrying &&
        `Retry ${retrying.failures}/${this.maxRetries} will be started in PT${seconds}S after: ${retrying.error?.message ?? ''}`,
      rollback: undoing ? 'Rolling back.' : undefined,
    };
  }

  ended(): RequestStatus {
    const { steps, aLaCarte, scope, action } = this.request.plan;
    const failed = this.firstFailure(steps);
    const remedy = this.remedy();
    if (!remedy) {
      const name = `${aLaCarte ? 'ALaCarte' : 'Macro'}-${NOUNS[scope].replace('Instance', '')}-${action}`;
      return {
        state: 'COMPLETE',
        progress: 100,
        message: `${name} request was executed correctly.`,
        flow: 'Successfully completed all Building Blocks',
      };
    }
    const exhausted = failed && (this.records.get(failed.id)?.failures ?? 0) > this.maxRetries;
    const failure = {
      ...this.cause(),
      progress: 100,
      flow: failed && `${failed.block}BB has failed.`,
      retry: exhausted ? 'Retries have been exhausted.' : undefined,
    };
    if (remedy === 'Abort') return { ...failure, state: 'ABORTED' };

    const undoing = this.rollbackSteps();
    const stuck = this.firstFailure(undoing);
    if (stuck)
      return {
        ...failure,
        state: 'FAILED',
        rollback: `Rollback has failed and left resources behind. ${this.describe(stuck)}`,
      };
    if (!undoing.some(({ directive }) => directive === 'run')) return { ...failure, state: 'FAILED' };
    return {
      ...failure,
      state: remedy === 'Rollback' ? 'ROLLED_BACK' : 'ROLLED_BACK_TO_ASSIGNED',
      flow: 'All Rollback flows have completed successfully',
      rollback: 'Rollback has been completed successfully.',
    };
  }

  timeline(): RequestStep[] {
    const undoing = this.rollbackSteps().filter(({ directive }) => directive === 'run');
    const time = (milliseconds: number | undefined): string | undefined =>
      milliseconds ? new Date(milliseconds).toISOString() : undefined;
    return [...this.request.plan.steps, ...undoing].map((step, index) => {
      const record = this.records.get(step.id);
      return {
        id: step.id,
        block: `${step.block}BB`,
        resource: this.nameOf(step),
        rollback: index >= this.request.plan.steps.length,
        state: record?.state ?? 'pending',
        startedAt: time(record?.startedAt),
        endedAt: time(record?.endedAt),
        onSandbox: record?.findings?.onSandbox,
        error: record?.error?.message,
      };
    });
  }

  private remedy(): Remedy | undefined {
    const failed = this.firstFailure(this.request.plan.steps);
    if (failed) return policyFor(failed.block, this.request.plan).remedy;
    return controlOf(this.records) === 'cancel' ? 'Rollback' : undefined;
  }

  private cause(): Pick<RequestStatus, 'message' | 'errorSource'> {
    const failed = this.firstFailure(this.request.plan.steps);
    if (failed)
      return { message: this.describe(failed), errorSource: this.records.get(failed.id)?.error?.source };
    return controlOf(this.records) === 'cancel' ? { message: 'The request was cancelled.' } : {};
  }

  private firstFailure(steps: Step[]): Step | undefined {
    const endOf = ({ id }: Step): number => this.records.get(id)?.endedAt ?? 0;
    return steps
      .filter(({ id }) => this.records.get(id)?.state === 'failed')
      .sort((one, other) => endOf(one) - endOf(other))[0];
  }

  private describe(step: Step): string {
    return `${step.block}BB failed for ${this.nameOf(step)}: ${this.records.get(step.id)?.error?.message ?? ''}`;
  }

  private nameOf({ resourceId, interaction }: Step): string {
    if (interaction !== undefined) return interaction;
    const resource = this.request.find(resourceId);
    return resource ? (this.request.nameOf(resource) ?? resource.label) : resourceId;
  }
}
