import type { AsOperationState } from '@trunkline/contracts';
import type { Manner } from '@trunkline/kubernetes';
import type { Deployment } from '../instances/instance';
import { instanceLink, operationLink } from '../links';

export const OPERATION_TYPES = ['INSTANTIATE', 'TERMINATE', 'MODIFY_INFO', 'CHANGE_ASPKG'] as const;

export interface Goal {
  /** Null for none. */
  deployment: Deployment | null;
  /** Only the name or the description has changed, which is stored when the request is accepted. */
  isInfoOnly?: boolean;
  manner?: Manner;
  graceMs?: number;
  /** Whether a failure is undone without being asked. */
  undoesItself: boolean;
}

export interface Course {
  error?: { status: number; detail: string };
  warnings?: string[];
  /** Passing failures in a row. */
  failures?: number;
  /** Somebody asked for the rollback, so it ends as ROLLED_BACK. */
  rollbackAsked?: boolean;
  cancelMode?: string;
}

export interface Operation {
  id: string;
  instanceId: string;
  type: (typeof OPERATION_TYPES)[number];
  state: AsOperationState;
  parameters: unknown;
  goal: Goal;
  course: Course;
  startedAt: Date;
  enteredAt: Date;
}

export const isRunning = ({ state }: Operation): boolean =>
  state === 'STARTING' || state === 'PROCESSING' || state === 'ROLLING_BACK';

export const isOpen = (operation: Operation): boolean =>
  isRunning(operation) || operation.state === 'FAILED_TEMP';

export type Command = 'retry' | 'rollback' | 'fail' | 'cancel';

export const COMMANDS: Record<Command, { from: AsOperationState[]; to: AsOperationState }> = {
  retry: { from: ['FAILED_TEMP', 'FAILED'], to: 'PROCESSING' },
  rollback: { from: ['FAILED_TEMP'], to: 'ROLLING_BACK' },
  fail: { from: ['FAILED_TEMP'], to: 'FAILED' },
  cancel: { from: ['STARTING', 'PROCESSING', 'ROLLING_BACK'], to: 'FAILED_TEMP' },
};

export function toOccurrence(operation: Operation, origin: string): object {
  const { id, instanceId, state, course } = operation;
  const commands = Object.entries(COMMANDS).filter(([, { from }]) => from.includes(state));
  return {
    id,
    operationState: state,
    stateEnteredTime: operation.enteredAt,
    startTime: operation.startedAt,
    asInstanceId: instanceId,
    operation: operation.type,
    isAutomaticInvocation: false,
    operationParams: operation.parameters,
    isCancelPending: false,
    cancelMode: course.cancelMode,
    error: course.error,
    warnings: course.warnings?.length ? course.warnings : undefined,
    _links: {
      self: operationLink(origin, id),
      asInstance: instanceLink(origin, instanceId),
      ...Object.fromEntries(commands.map(([command]) => [command, operationLink(origin, id, command)])),
    },
  };
}
