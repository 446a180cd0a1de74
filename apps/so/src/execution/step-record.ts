import type { Fields } from '@trunkline/runtime';
import type { StepProgress } from '@trunkline/workflow';
import type { Control } from '../requests/request.repository';

/** What a block learnt, for later blocks and for its own next look. */
export interface Findings {
  name?: string;
  stackId?: string;
  outputs?: Fields;
  onSandbox?: boolean;
  /** Of the operation in CNFM. */
  operationId?: string;
  /** The chart is installed, and its objects must be ready by this time. */
  readyBy?: number;
  /** Why the step will fail, once it has tidied up. */
  failure?: string;
  /** The cloud is still at work; call the block again. */
  pending?: boolean;
  /** For a wait with a deadline of its own, from which an event wakes the step. */
  lookAgainAt?: number;
}

/** A step's checkpoint. */
export interface StepRecord extends StepProgress {
  startedAt: number;
  endedAt?: number;
  /** Failures in a row. */
  failures: number;
  findings?: Findings;
  /** Only in the record that says what has been asked of the request. */
  control?: Control;
  error?: { source: string; message: string };
}
