import { execFileSync } from 'node:child_process';
import pg from 'pg';

export const median = (values: number[]): number =>
  values.toSorted((one, other) => one - other)[values.length >> 1] ?? NaN;

/** Single-row commits a second through `pg`, from this many connections at once. */
export async function commitRate(url: string, connections: number, durationMs: number): Promise<number> {
  const pool = new pg.Pool({ connectionString: url, max: connections });
  await pool.query(
    'CREATE TABLE public.floor (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, note text)',
  );
  const measure = async (milliseconds: number): Promise<number> => {
    const start = performance.now();
    let commits = 0;
    const commit = async (): Promise<void> => {
      for (; performance.now() - start < milliseconds; commits++)
        await pool.query('INSERT INTO public.floor (note) VALUES ($1)', ['a row']);
    };
    await Promise.all(Array.from({ length: connections }, commit));
    return (commits * 1000) / (performance.now() - start);
  };
  await measure(500);
  const rate = await measure(durationMs);
  await pool.query('DROP TABLE public.floor');
  await pool.end();
  return rate;
}

/** What Node costs with no program in it. */
export function bareNode(): { startMs: number; rssMegabytes: number } {
  const start = performance.now();
  const rss = execFileSync(process.execPath, ['-p', 'process.memoryUsage.rss()'], { encoding: 'utf8' });
  return { startMs: performance.now() - start, rssMegabytes: Number(rss) / 1e6 };
}
