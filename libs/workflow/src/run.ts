import type { Transaction } from '@trunkline/database';

export type Writes = (transaction: Transaction) => void | Promise<void>;

/** One worker's hold on a run. Once another worker has taken over, every write through it throws. */
export interface Run<Input = unknown, Step = unknown, Signal = unknown> {
  readonly id: string;
  readonly input: Input;
  /** The latest checkpoint of each step. */
  readonly steps: ReadonlyMap<string, Step>;
  /** What arrived since the last turn ended. A turn that does not end sees its signals again. */
  readonly signals: readonly Signal[];
  /** Whether a checkpoint has found a signal that this turn does not have. End the turn to get it. */
  readonly signalled: boolean;
  /** Aborted when the process is draining: start nothing new, and end the turn. */
  readonly stopping: AbortSignal;
  checkpoint(stepId: string, step: Step): Promise<void>;
  commit(writes: Writes): Promise<void>;
}

/** How a turn ends. Its writes are committed together with that ending. */
export interface Ending {
  /** The next turn is taken at this time, or earlier for a signal. Without it the run is finished. */
  resumeAt?: Date;
  /** Where runs wait for a worker, a higher one goes first. */
  priority?: number;
  writes?: Writes;
  /** Runs once the ending is committed. A crash may skip it. */
  afterwards?: () => Promise<void>;
}

export class RunTakenOver extends Error {
  constructor(id: string) {
    super(`Run ${id} was taken over by another worker`);
  }
}
