import { randomUUID } from 'node:crypto';
import type { Database, Transaction } from '@trunkline/database';
import { currentRequestId, type Lifecycle, log, Pump, withRequestId } from '@trunkline/runtime';
import { type Job, JobQueue } from './job-queue';
import { type Ending, type Run, RunTakenOver } from './run';

interface Claim<Input, Step, Signal> {
  job: Job;
  epoch: number;
  input: Input;
  signals: Signal[];
  steps: Record<string, Step> | null;
  request_id: string | null;
}

export interface RunOptions<Input, Step, Signal> {
  app: string;
  concurrency: number;
  /** Takes one turn: goes as far as it can without waiting. Any part of a turn may happen twice. */
  turn: (run: Run<Input, Step, Signal>) => Promise<Ending>;
}

const RETRY_TURN_MS = 2000;

/** Long work that survives a crash. A run has one job at a time; a wait ends the job and queues the next. */
export class DurableRuns<Input, Step = never, Signal = never> {
  private readonly schema: string;
  private readonly jobs: JobQueue;
  private readonly pump: Pump<Job>;
  private readonly stopping = new AbortController();

  constructor(
    private readonly database: Database,
    lifecycle: Lifecycle,
    private readonly options: RunOptions<Input, Step, Signal>,
  ) {
    this.schema = `${options.app}_runs`;
    this.jobs = new JobQueue(database, `${options.app}_jobs`);
    this.pump = new Pump({
      name: this.schema,
      concurrency: options.concurrency,
      claim: (limit) => this.jobs.take(limit),
      handle: (job) => this.work(job),
      renew: (jobs) => this.jobs.heartbeat(jobs),
    });
    database.listen(this.schema, () => this.pump.wake());
    lifecycle.addSetup(() => this.jobs.start());
    lifecycle.addWorker({
      start: () => this.pump.start(),
      stop: async () => {
        this.stopping.abort();
        await this.pump.stop();
        await this.jobs.stop();
      },
    });
  }

  async start(transaction: Transaction, id: string, input: Input): Promise<void> {
    const jobId = randomUUID();
    transaction.write(
      `INSERT INTO ${this.schema}.run (id, input, request_id, job_id) VALUES ($1, $2, $3, $4)`,
      [id, JSON.stringify(input), currentRequestId(), jobId],
    );
    await this.jobs.add(transaction, jobId, id);
    transaction.notify(this.schema);
  }

  /** Wakes a waiting run; a run that is not waiting yet finds the signal later. Unknown and finished runs ignore it. */
  async signal(transaction: Transaction, id: string, signal: Signal): Promise<void> {
    const [run] = await transaction.query<{ status: string; job_id: string }>(
      `UPDATE ${this.schema}.run SET signals = signals || $2 WHERE id = $1 AND status <> 'finished'
       RETURNING status, job_id`,
      [id, JSON.stringify([signal])],
    );
    if (run?.status === 'waiting') await this.replaceJob(transaction, id, run.job_id, 'queued');
  }

  /** The input and checkpoints of a run, finished or not. */
  async inspect(id: string): Promise<{ input: Input; steps: Map<string, Step> } | undefined> {
    const [row] = await this.database.query<{ input: Input; steps: Record<string, Step> | null }>(
      `SELECT input, ${this.stepsColumn} FROM ${this.schema}.run WHERE id = $1`,
      [id],
    );
    return row && { input: row.input, steps: new Map(Object.entries(row.steps ?? {})) };
  }

  /** Removes the record of a finished run. */
  forget(transaction: Transaction, id: string): void {
    transaction.write(`DELETE FROM ${this.schema}.step WHERE run_id = $1`, [id]);
    transaction.write(`DELETE FROM ${this.schema}.run WHERE id = $1`, [id]);
  }

  private get stepsColumn(): string {
    return `(SELECT json_object_agg(s.id, s.record) FROM ${this.schema}.step s WHERE s.run_id = run.id) AS steps`;
  }

  private async work(job: Job): Promise<void> {
    // Raising the epoch is the fence: from here on, no earlier holder of this run can write.
    const [row] = await this.database.query<Omit<Claim<Input, Step, Signal>, 'job'>>(
      `UPDATE ${this.schema}.run SET epoch = epoch + 1, status = 'running' WHERE id = $1 AND job_id = $2
       RETURNING epoch, input, signals, request_id, ${this.stepsColumn}`,
      [job.runId, job.id],
    );
    if (!row) return this.database.transaction((transaction) => this.jobs.remove(transaction, job.id));

    const claim = { ...row, job };
    return withRequestId(claim.request_id, async () => {
      try {
        await this.endTurn(claim, await this.options.turn(this.hold(claim)), claim.signals.length);
      } catch (error) {
        if (error instanceof RunTakenOver) return log.warn(error.message);
        log.error({ err: error, run: job.runId }, 'a turn failed and will be repeated');
        await this.endTurn(claim, { resumeAt: new Date(Date.now() + RETRY_TURN_MS) });
      }
    });
  }

  private hold(claim: Claim<Input, Step, Signal>): Run<Input, Step, Signal> {
    const id = claim.job.runId;
    const steps = new Map(Object.entries(claim.steps ?? {}));
    return {
      id,
      steps,
      input: claim.input,
      signals: claim.signals,
      stopping: this.stopping.signal,
      checkpoint: async (stepId, step) => {
        const written = await this.database.query(
          `INSERT INTO ${this.schema}.step (run_id, id, record)
           SELECT id, $3, $4 FROM ${this.schema}.run WHERE id = $1 AND epoch = $2 FOR SHARE
           ON CONFLICT (run_id, id) DO UPDATE SET record = excluded.record RETURNING 1`,
          [id, claim.epoch, stepId, JSON.stringify(step)],
        );
        if (written.length === 0) throw new RunTakenOver(id);
        steps.set(stepId, step);
      },
      commit: (writes) =>
        this.database.transaction(async (transaction) => {
          await this.fence(transaction, claim);
          await writes(transaction);
        }),
    };
  }

  /** Locks the run if it is still ours, and says how many signals it holds. */
  private async fence(transaction: Transaction, { job, epoch }: Claim<Input, Step, Signal>): Promise<number> {
    const [run] = await transaction.query<{ signals: number }>(
      `SELECT jsonb_array_length(signals) AS signals FROM ${this.schema}.run
       WHERE id = $1 AND epoch = $2 AND job_id = $3 FOR UPDATE`,
      [job.runId, epoch, job.id],
    );
    if (!run) throw new RunTakenOver(job.runId);
    return run.signals;
  }

  /** `seen` is the number of signals that the turn has dealt with; a turn that failed has none to report. */
  private async endTurn(
    claim: Claim<Input, Step, Signal>,
    { resumeAt, writes }: Ending,
    seen?: number,
  ): Promise<void> {
    const { id: jobId, runId } = claim.job;
    await this.database.transaction(async (transaction) => {
      const signals = await this.fence(transaction, claim);
      await writes?.(transaction);
      if (!resumeAt) return this.replaceJob(transaction, runId, jobId, 'finished', signals);
      const due = resumeAt.getTime() <= Date.now() || (seen !== undefined && signals > seen);
      return this.replaceJob(transaction, runId, jobId, due ? 'queued' : resumeAt, seen);
    });
    if (resumeAt) this.pump.wakeIn(Math.max(0, resumeAt.getTime() - Date.now()));
  }

  private async replaceJob(
    transaction: Transaction,
    runId: string,
    oldJobId: string,
    next: 'queued' | 'finished' | Date,
    signalsToDrop = 0,
  ): Promise<void> {
    const jobId = next === 'finished' ? null : randomUUID();
    transaction.write(
      `UPDATE ${this.schema}.run SET status = $2, job_id = $3, signals = (
         SELECT coalesce(jsonb_agg(signal ORDER BY n), '[]')
         FROM jsonb_array_elements(signals) WITH ORDINALITY s (signal, n) WHERE n > $4)
       WHERE id = $1`,
      [runId, next instanceof Date ? 'waiting' : next, jobId, signalsToDrop],
    );
    await this.jobs.remove(transaction, oldJobId);
    if (jobId) await this.jobs.add(transaction, jobId, runId, next instanceof Date ? next : undefined);
    if (next === 'queued') transaction.notify(this.schema);
  }
}
