import type { Run } from './run';

export interface GraphStep {
  id: string;
  /** The steps that must be done or skipped first. */
  after: string[];
}

export interface StepProgress {
  state: 'done' | 'skipped' | 'waiting' | 'failed';
  /** For a waiting step: when to attempt it again, in epoch milliseconds. */
  notBefore?: number;
}

export interface Walk<Step extends GraphStep, Progress extends StepProgress> {
  steps: Step[];
  /** `halt` starts nothing more after a failure; `continue` goes on with whatever does not depend on it. */
  onFailure: 'halt' | 'continue';
  /** Makes one attempt. It reports a failure in its result; what it throws ends the turn. */
  attempt(step: Step, previous: Progress | undefined): Promise<Progress>;
  afterCheckpoint?(): Promise<void>;
}

export type WalkResult = 'done' | 'failed' | Date;

const MAX_PARALLEL = 32;
/** A shorter wait is spent in memory: queueing a new job would cost more than it frees. */
const SHORT_WAIT_MS = 500;

export const succeeded = (progress: StepProgress | undefined): boolean =>
  progress?.state === 'done' || progress?.state === 'skipped';

/** Runs each step once its predecessors succeeded, in parallel. A date means: nothing can be done before then. */
export async function walkGraph<Step extends GraphStep, Progress extends StepProgress>(
  run: Run<unknown, Progress>,
  walk: Walk<Step, Progress>,
): Promise<WalkResult> {
  const progressOf = (step: Step): Progress | undefined => run.steps.get(step.id);
  const open = new Set(walk.steps.filter((step) => (progressOf(step)?.state ?? 'waiting') === 'waiting'));
  const inFlight = new Set<Promise<void>>();
  const errors: unknown[] = [];
  const outcome = { failed: walk.steps.some((step) => progressOf(step)?.state === 'failed') };

  const launch = (step: Step): void => {
    open.delete(step);
    const attempt = (async () => {
      const progress = await walk.attempt(step, progressOf(step));
      if (progress.state === 'failed') outcome.failed = true;
      await run.checkpoint(step.id, progress);
      if (progress.state === 'waiting') open.add(step);
      await walk.afterCheckpoint?.();
    })()
      .catch((error: unknown) => void errors.push(error))
      .finally(() => inFlight.delete(attempt));
    inFlight.add(attempt);
  };

  for (;;) {
    const halted = outcome.failed && walk.onFailure === 'halt';
    const paused = run.stopping.aborted || run.signalled || errors.length > 0;
    let next = Infinity;
    for (const step of halted ? [] : [...open]) {
      if (!step.after.every((id) => succeeded(run.steps.get(id)))) continue;
      const notBefore = progressOf(step)?.notBefore ?? 0;
      if (paused || notBefore > Date.now()) next = Math.min(next, notBefore);
      else if (inFlight.size < MAX_PARALLEL) launch(step);
    }
    if (inFlight.size === 0) {
      if (errors.length > 0) throw errors[0];
      if (next === Infinity) return outcome.failed ? 'failed' : 'done';
      if (paused || next - Date.now() > SHORT_WAIT_MS) return new Date(next);
    }
    await firstOf(inFlight, paused ? Infinity : next);
  }
}

async function firstOf(attempts: Set<Promise<void>>, time: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const alarm = new Promise((resolve) => {
    if (time !== Infinity) timer = setTimeout(resolve, Math.min(Math.max(time - Date.now(), 1), 60_000));
  });
  await Promise.race([...attempts, alarm]);
  clearTimeout(timer);
}
