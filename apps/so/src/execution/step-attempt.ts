import { PeerError } from '@trunkline/clients';
import { isTransient, log, messageOf, retryDelay } from '@trunkline/runtime';
import { StackFailure } from '../cloud/stack-lifecycle';
import { InteractionFailure } from '../interactions/interaction-blocks';
import { WorkloadFailure } from '../kubernetes/workload';
import type { Step } from '../planning/plan';
import type { SoSettings } from '../settings';
import type { Findings, StepRecord } from './step-record';

/** `all` passing failures, only those in which a peer was `away`, or `none`. */
export type Retries = 'all' | 'away' | 'none';

/** Makes one attempt at a step and says what comes next: done, another look, a retry, or failure. */
export async function attemptStep(
  step: Step,
  previous: StepRecord | undefined,
  act: () => Promise<Findings | undefined>,
  retries: Retries,
  settings: SoSettings,
): Promise<StepRecord> {
  const { startedAt = Date.now(), failures = 0, findings: lastFindings } = previous ?? {};
  const ended = (state: StepRecord['state']) => ({ state, startedAt, endedAt: Date.now() });
  if (step.directive === 'skip') return { ...ended('skipped'), failures };
  if (step.directive !== 'run')
    return { ...ended('failed'), failures, error: { source: 'SO', message: step.directive.refusal } };

  try {
    const findings = await act();
    if (!findings?.pending) return { ...ended('done'), failures, findings };
    if (findings.lookAgainAt)
      return { state: 'waiting', startedAt, failures: 0, findings, notBefore: findings.lookAgainAt };
    const elapsed = Date.now() - startedAt;
    if (elapsed > settings.stackTimeoutMs)
      throw new StackFailure(
        `The ${findings.stackId ? 'stack' : 'work'} was still in progress after ${settings.stackTimeoutMs / 1000} s`,
      );
    // Looking again after an eighth of the time so far notices a quick stack soon and spares the cloud on a slow one.
    const notBefore = Date.now() + Math.min(Math.max(elapsed / 8, 25), 15_000);
    return { state: 'waiting', startedAt, failures: 0, findings, notBefore: Math.round(notBefore) };
  } catch (cause) {
    const error = { source: sourceOf(cause), message: messageOf(cause) };
    const worthIt = retries === 'all' ? isTransient(cause) : retries === 'away' && wasAway(cause);
    const delay = worthIt ? retryDelay(settings.retry, failures + 1) : undefined;
    log.warn(
      { block: step.block, resource: step.resourceId, reason: error.message, retryInMs: delay },
      'step failed',
    );
    const record = { startedAt, failures: failures + 1, findings: lastFindings, error };
    return delay === undefined
      ? { ...record, ...ended('failed') }
      : { ...record, state: 'waiting', notBefore: Date.now() + delay };
  }
}

/** A peer that is restarting says nothing about the request, so that alone undoes none. */
function wasAway(error: unknown): boolean {
  return error instanceof PeerError && [undefined, 429, 502, 503, 504].includes(error.peerStatus);
}

function sourceOf(error: unknown): string {
  if (error instanceof InteractionFailure) return 'GATEWAY';
  if (error instanceof WorkloadFailure) return 'KUBERNETES';
  const peer = error instanceof PeerError ? error.peer : error instanceof StackFailure ? 'Heat' : 'SO';
  return peer === 'Heat' || peer === 'Keystone' ? 'OPENSTACK' : peer.replace('&', '').toUpperCase();
}
