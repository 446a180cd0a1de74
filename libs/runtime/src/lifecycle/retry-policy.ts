export interface RetryPolicy {
  /** How often to try again after the first attempt. */
  retries: number;
  /** The first delay; each later one doubles. */
  baseMs: number;
  maxMs?: number;
}

/** How long to wait after this many failures, or undefined when the retries are used up. */
export function retryDelay(policy: RetryPolicy, failures: number): number | undefined {
  if (failures > policy.retries) return undefined;
  return Math.min(policy.baseMs * 2 ** (failures - 1), policy.maxMs ?? Infinity);
}
