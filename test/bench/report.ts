import { execFileSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { median } from './baselines';

export const whole = (value: number): string => value.toFixed(0);

export const rssMegabytes = (pid: number): number =>
  (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) * 1024) / 1e6;

export async function inTurn<Value>(times: number, measure: () => Promise<Value>): Promise<Value[]> {
  const values = [];
  while (values.length < times) values.push(await measure());
  return values;
}

/** After a fifth as many calls to warm up. */
export async function medianMs(times: number, call: () => Promise<unknown>): Promise<number> {
  await inTurn(times / 5, call);
  return median(
    await inTurn(times, async () => {
      const start = performance.now();
      await call();
      return performance.now() - start;
    }),
  );
}

/** Calls a second, from this many callers at once. */
export async function rateOf(
  callers: number,
  durationMs: number,
  call: () => Promise<unknown>,
): Promise<number> {
  const start = performance.now();
  let calls = 0;
  const caller = async (): Promise<void> => {
    for (; performance.now() - start < durationMs; calls++) await call();
  };
  await Promise.all(Array.from({ length: callers }, caller));
  return (calls * 1000) / (performance.now() - start);
}

/** Prints the machine, and the figures as a Markdown table. */
export function report(rows: [figure: string, measured: string, target: string, baseline: string][]): void {
  console.log(
    `${cpus().length} x ${cpus()[0]?.model ?? ''}, ${whole(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
  );
  for (const row of [['Figure', 'Measured', 'Target', 'Baseline'], ['---', '---', '---', '---'], ...rows])
    console.log(`| ${row.join(' | ')} |`);
}
