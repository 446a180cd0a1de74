import type { Fields } from '@trunkline/runtime';
import type { StepProgress } from '@trunkline/workflow';

/** What a block learnt, for later blocks and for its own next look. */
export interface Findings {
  name?: string;
  stackId?: string;
  outputs?: Fields;
  onSandbox?: boolean;
  /** The cloud is still at work; call the block again. */
  pending?: boolean;
}

/** A step's checkpoint. */
export interface StepRecord extends StepProgress {
  startedAt: number;
  endedAt?: number;
  /** Failures in a row. */
  failures: number;
  findings?: Findings;
  error?: { source: string; message: string };
}
