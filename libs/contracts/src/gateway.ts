import type { Topic } from './topic';

export interface CallParameters {
  path?: Record<string, unknown>;
  query?: Record<string, unknown>;
  header?: Record<string, unknown>;
}

/** The conditions are JSONata over `event`, `reply` and `request`. */
export interface EventWait {
  /** A listener's operation id, or its event type. Without it, any. */
  event?: string;
  when?: string;
  failWhen?: string;
}

export interface InteractionRequest {
  id?: string;
  target: string;
  operationId: string;
  parameters?: CallParameters;
  body?: unknown;
  waitFor?: EventWait;
  deadlineMs?: number;
  /** The caller's own key, by which it can find the interaction again. */
  reference?: string;
  /** Comes back in the event that announces the end. */
  notify?: string;
}

export type InteractionState = 'queued' | 'calling' | 'waiting' | 'completed' | 'fallout' | 'cancelled';

export interface InteractionView {
  id: string;
  target: string;
  operationId: string;
  state: InteractionState;
  /** Whether the target has acted on the call. */
  effect: 'none' | 'unknown' | 'taken';
  request: { parameters: CallParameters; body?: unknown };
  reply?: { status: number; headers: Record<string, unknown>; body?: unknown };
  event?: { operationId: string; body: unknown };
  error?: string;
}

export const hasEnded = (state: InteractionState): boolean =>
  state === 'completed' || state === 'fallout' || state === 'cancelled';

export const interactionEnds: Topic<{ id: string; state: InteractionState; notify: string }> = {
  name: 'GATEWAY-INTERACTION',
  required: ['id', 'notify'],
  keyOf: ({ id }) => id,
};
