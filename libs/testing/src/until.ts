import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for a condition, and resolves to its first truthy value. The limit only keeps a broken test from hanging. */
export async function until<Value>(
  condition: () => Value | Promise<Value>,
  limitMs = 60_000,
): Promise<Exclude<Value, false | null | undefined>> {
  const deadline = Date.now() + limitMs;
  for (let round = 1; Date.now() < deadline; round++) {
    const value = await condition();
    if (value) return value as Exclude<Value, false | null | undefined>;
    await sleep(Math.min(10 * round, 250));
  }
  throw new Error(`Gave up waiting for ${condition.toString()}`);
}
