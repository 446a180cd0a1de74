import type { RequestCommand } from '@trunkline/contracts';
import type { Run } from '@trunkline/workflow';
import type { Control } from '../requests/request.repository';
import type { StepRecord } from './step-record';

/** Kept among the checkpoints, so that a request's course still follows from those alone. */
const RECORD = 'control';

export const controlOf = (records: ReadonlyMap<string, StepRecord>): Control | undefined =>
  records.get(RECORD)?.control;

/** Notes the latest command that the run was given. Resolves to what now holds. */
export async function takeCommands(
  run: Run<unknown, StepRecord, RequestCommand>,
): Promise<Control | undefined> {
  const command = run.signals.at(-1);
  if (command) {
    const control = command === 'resume' ? undefined : command;
    await run.checkpoint(RECORD, { state: 'done', startedAt: Date.now(), failures: 0, control });
  }
  return controlOf(run.steps);
}
