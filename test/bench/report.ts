import { execFileSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';

export const whole = (value: number): string => value.toFixed(0);

export const rssMegabytes = (pid: number): number =>
  (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) * 1024) / 1e6;

export async function inTurn<Value>(times: number, measure: () => Promise<Value>): Promise<Value[]> {
  const values = [];
  while (values.length < times) values.push(await measure());
  return values;
}

/** Prints the machine, and the figures as a Markdown table. */
export function report(rows: [figure: string, measured: string, target: string, baseline: string][]): void {
  console.log(
    `${cpus().length} x ${cpus()[0]?.model ?? ''}, ${whole(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
  );
  for (const row of [['Figure', 'Measured', 'Target', 'Baseline'], ['---', '---', '---', '---'], ...rows])
    console.log(`| ${row.join(' | ')} |`);
}
