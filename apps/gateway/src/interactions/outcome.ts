import { asRecord, asText, retryDelay, toText } from '@trunkline/runtime';
import { contentFor, readIncoming } from '../payloads/incoming';
import { masked } from '../payloads/masking';
import type { Operation } from '../specifications/operations';
import type { Exchange } from '../targets/target-caller';
import type { Target } from '../targets/targets';
import { end, fallOut, type Interaction, record } from './interaction';

/** With these the target says that it did not act. After any other 5xx nobody knows. */
const TURNED_AWAY = [408, 425, 429, 503];
const REPEATABLE_METHODS = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'];
const MAX_BACK_OFF_MS = 300_000;

/** Moves an interaction on by what came of an attempt. */
export function applyOutcome(
  interaction: Interaction,
  target: Target,
  operation: Operation,
  exchange: Exchange,
): void {
  const retryOrFallOut = (
    cause: string,
    mayHaveActed: boolean,
    isTransient: boolean,
    leastDelayMs = 0,
  ): void => {
    if (mayHaveActed) interaction.effect = 'unknown';
    const isSafe =
      !mayHaveActed ||
      REPEATABLE_METHODS.includes(operation.method) ||
      target.idempotencyHeader !== undefined;
    const policy = { retries: target.retries, baseMs: target.retryBaseMs, maxMs: MAX_BACK_OFF_MS };
    const delay = isTransient && isSafe ? retryDelay(policy, interaction.attempts) : undefined;
    const dueAt = Date.now() + Math.max(delay ?? Infinity, leastDelayMs);
    if (dueAt >= interaction.deadline) {
      fallOut(interaction, cause);
      return;
    }
    Object.assign(interaction, { state: 'queued', dueAt });
    record(interaction, 'retry', { cause, at: new Date(dueAt).toISOString() });
  };
  if (!('reply' in exchange)) {
    retryOrFallOut(exchange.failure, exchange.sent, exchange.isTransient);
    return;
  }

  const { status, headers, bytes } = exchange.reply;
  const received = { bytes, contentType: asText(headers['content-type']) };
  const { body, faults } = readIncoming(target.contract, contentFor(operation, status), received, {
    direction: 'reply',
    unknownData: target.unknownIncoming,
  });
  interaction.reply = { status, headers, body };
  record(interaction, 'reply', { status });

  const isAlreadyGone =
    operation.method === 'DELETE' && [404, 410].includes(status) && interaction.effect === 'unknown';
  if (status >= 300 && !isAlreadyGone) {
    const isTurnedAway = TURNED_AWAY.includes(status);
    const cause = `${target.name} answered ${status} to ${operation.id}${reasonIn(body)}`;
    retryOrFallOut(
      cause,
      status >= 500 && !isTurnedAway && status !== 501,
      isTurnedAway || (status >= 500 && status !== 501),
      retryAfter(headers['retry-after']),
    );
    return;
  }
  interaction.effect = 'taken';
  if (faults.length > 0 && !isAlreadyGone)
    fallOut(interaction, `The reply of ${target.name} does not fit ${operation.id}: ${faults.join('; ')}`);
  else if (interaction.waitFor) Object.assign(interaction, { state: 'waiting', dueAt: interaction.deadline });
  else end(interaction, 'completed');
}

function reasonIn(body: unknown): string {
  const { message, detail, reason } = asRecord(body);
  const said = message ?? detail ?? reason ?? body;
  return said === undefined
    ? ''
    : `: ${toText(masked(undefined, undefined, said))
        .slice(0, 500)
        .toWellFormed()}`;
}

/** In seconds, or as a date. */
function retryAfter(header: unknown): number {
  const text = asText(header) ?? '';
  return (/^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now()) || 0;
}
