import type { EventWait, InteractionView } from '@trunkline/contracts';
import { type Fields, log } from '@trunkline/runtime';

export interface ReceivedEvent {
  operationId: string;
  /** The last segment of the listener's path. */
  type: string;
  body: unknown;
  time: string;
}

/** One call to a target, from its first attempt to the event that ends it. */
export interface Interaction extends InteractionView {
  specification: string;
  version: string;
  reference?: string;
  notify?: string;
  requestId?: string;
  waitFor?: EventWait;
  /** The caller sent XML, and reads XML. */
  speaksXml: boolean;
  /** In epoch milliseconds, as is `dueAt`. */
  deadline: number;
  /** When it must be looked at again; never once it has ended. */
  dueAt?: number;
  attempts: number;
  history: ({ time: string; type: string } & Fields)[];
  revision: number;
}

const MAX_HISTORY = 100;

export function record({ history }: Interaction, type: string, details: Fields = {}): void {
  if (history.length === MAX_HISTORY) history.splice(1, 1);
  history.push({ time: new Date().toISOString(), type, ...details });
}

export function end(interaction: Interaction, state: 'completed' | 'cancelled'): void {
  Object.assign(interaction, { state, dueAt: undefined });
  record(interaction, state);
}

export function fallOut(interaction: Interaction, cause: string): void {
  const { id, target, operationId, effect } = interaction;
  const error = effect === 'unknown' ? `${cause}. The call may have taken effect` : cause;
  Object.assign(interaction, { state: 'fallout', dueAt: undefined, error });
  record(interaction, 'fallout', { error });
  log.warn({ interaction: id, target, operationId }, 'an interaction fell out');
}
