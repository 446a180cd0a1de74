import type { RequestCommand } from '@trunkline/contracts';
import type { Run } from '@trunkline/workflow';
import type { Control } from '../requests/request.repository';
import type { StepRecord } from './step-record';

/** Kept among the checkpoints, so that a request's course still follows from those alone. */
const RECORD = 'control';

export const controlOf = (records: ReadonlyMap<string, StepRecord>): Control | undefined =>
  records.get(RECORD)?.control;

/** A command, or the id of a step whose wait is over. */
export type Signal = RequestCommand | { wake: string };

/** Makes the woken steps due, and notes the latest command that the run was given. Resolves to what now holds. */
export async function takeCommands(run: Run<unknown, StepRecord, Signal>): Promise<Control | undefined> {
  for (const { wake } of run.signals.filter((signal) => typeof signal !== 'string')) {
    const record = run.steps.get(wake);
    if (record?.state === 'waiting') await run.checkpoint(wake, { ...record, notBefore: 0 });
  }
  const command = run.signals.findLast((signal) => typeof signal === 'string');
  if (command) {
    const control = command === 'resume' ? undefined : command;
    await run.checkpoint(RECORD, { state: 'done', startedAt: Date.now(), failures: 0, control });
  }
  return controlOf(run.steps);
}
