import { rmSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import { Database, startEmbeddedPostgres } from '@trunkline/database';
import { Lifecycle, log } from '@trunkline/runtime';
import { temporaryFolder, until } from '@trunkline/testing';
import { DurableRuns } from './durable-runs';
import { runsSchema } from './schema';

const folder = temporaryFolder();
const FAR_AWAY = new Date(Date.now() + 86_400_000);
let server, database;
const workers = [];

beforeAll(async () => {
  log.level = 'silent';
  server = await startEmbeddedPostgres(folder);
  database = await Database.open(server.url, [runsSchema('test')]);
});
afterEach(() => Promise.all(workers.splice(0).map((lifecycle) => lifecycle.stop())));
afterAll(async () => {
  await database.close();
  await server.stop();
  rmSync(folder, { recursive: true });
});

async function worker(turn) {
  const lifecycle = new Lifecycle();
  const runs = new DurableRuns(database, lifecycle, { app: 'test', concurrency: 4, turn });
  workers.push(lifecycle);
  await lifecycle.setUp();
  await lifecycle.start();
  return {
    lifecycle,
    start: (id) => database.transaction((transaction) => runs.start(transaction, id, { id })),
    signal: (id, signal) => database.transaction((transaction) => runs.signal(transaction, id, signal)),
    steps: async (id) => Object.fromEntries((await runs.inspect(id)).steps),
  };
}

const reaches = (id, status) =>
  until(
    async () =>
      (await database.query('SELECT FROM test_runs.run WHERE id = $1 AND status = $2', [id, status])).length,
  );

describe('a durable run', () => {
  it('is woken by a signal in another process, with its checkpoints', async () => {
    const first = await worker(async (run) => {
      await run.checkpoint('one', { by: 'first' });
      return { resumeAt: FAR_AWAY };
    });
    await first.start('handed-on');
    await reaches('handed-on', 'waiting');
    await first.lifecycle.stop();

    let seen;
    const second = await worker(async (run) => {
      seen = [run.input, run.steps.get('one'), run.signals];
      return {};
    });
    await second.signal('handed-on', 'go');
    await reaches('handed-on', 'finished');
    expect(seen).toEqual([{ id: 'handed-on' }, { by: 'first' }, ['go']]);
  });

  it('keeps a signal that arrives before it waits, and gives each signal once', async () => {
    const turns = [];
    const runs = await worker(async (run) => {
      turns.push(run.signals);
      if (turns.length === 3) return {};
      await runs.signal('early', `during turn ${turns.length}`);
      return { resumeAt: FAR_AWAY };
    });
    await runs.start('early');
    await reaches('early', 'finished');
    expect(turns).toEqual([[], ['during turn 1'], ['during turn 2']]);
  });

  it('is woken by its deadline, and not before', async () => {
    let resumeAt, wokenAt;
    const runs = await worker(async () => {
      if (resumeAt) wokenAt = Date.now();
      return resumeAt ? {} : { resumeAt: (resumeAt = new Date(Date.now() + 300)) };
    });
    await runs.start('timed');
    await reaches('timed', 'finished');
    expect(wokenAt).toBeGreaterThanOrEqual(resumeAt.getTime());
  });

  it('repeats a turn that throws, with the same signals', async () => {
    const turns = [];
    const runs = await worker(async (run) => {
      turns.push(run.signals);
      if (turns.length === 2) throw new Error('a slip');
      return turns.length === 1 ? { resumeAt: FAR_AWAY } : {};
    });
    await runs.start('slip');
    await reaches('slip', 'waiting');
    await runs.signal('slip', 'news');
    await reaches('slip', 'finished');
    expect(turns).toEqual([[], ['news'], ['news']]);
  });

  it('lets a worker that has lost its job write nothing more', async () => {
    const thaw = Promise.withResolvers();
    let turns = 0;
    let lateWrite;
    const runs = await worker(async (run) => {
      const turn = ++turns;
      if (turn === 1) await thaw.promise;
      const writing = run.checkpoint('step', { turn });
      if (turn === 1) lateWrite = writing;
      await writing;
      return {};
    });
    await runs.start('frozen');
    await until(() => turns === 1);
    // What pg-boss does when a job's heartbeats stop.
    await database.query(`UPDATE test_jobs.job SET state = 'retry' WHERE data ->> 'runId' = 'frozen'`);
    await reaches('frozen', 'finished').finally(thaw.resolve);
    await until(() => lateWrite !== undefined);
    await expect(lateWrite).rejects.toThrow('taken over');
    expect(await runs.steps('frozen')).toEqual({ step: { turn: 2 } });
  });
});
