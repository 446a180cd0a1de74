import { setTimeout as sleep } from 'node:timers/promises';
import { isTransient, messageOf } from '../errors';
import { log } from '../observability/log';

export interface Worker {
  start(): void | Promise<void>;
  stop(): Promise<void>;
}

type Task = () => Promise<unknown>;

/**
 * Orders a process's start and stop. Apps reach each other over HTTP even in one process,
 * so workers start after the server listens and stop before it closes.
 */
export class Lifecycle {
  private readonly setups: Task[] = [];
  private readonly workers: Worker[] = [];
  private readonly preparations = new Map<string, Task>();
  private readonly checks = new Map<string, Task>();
  private phase: 'starting' | 'running' | 'stopping' = 'starting';

  /** Work that must be done before the server listens. */
  addSetup(task: Task): void {
    this.setups.push(task);
  }

  addWorker(worker: Worker): void {
    this.workers.push(worker);
  }

  /** Work that must succeed before the process is ready. It is repeated while its peers are unavailable. */
  addPreparation(name: string, task: Task): void {
    this.preparations.set(name, task);
  }

  addReadinessCheck(name: string, check: Task): void {
    this.checks.set(name, check);
  }

  async setUp(): Promise<void> {
    await Promise.all(this.setups.map((task) => task()));
  }

  async start(): Promise<void> {
    await Promise.all(this.workers.map(async (worker) => worker.start()));
    await Promise.all([...this.preparations].map(([name, task]) => this.prepare(name, task)));
    if (this.phase === 'starting') this.phase = 'running';
  }

  async stop(): Promise<void> {
    this.phase = 'stopping';
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }

  /** Why the process cannot take work; empty when it can. */
  async obstacles(): Promise<string[]> {
    if (this.phase !== 'running') return [this.phase, ...this.preparations.keys()];
    const results = await Promise.all(
      [...this.checks].map(([name, check]) =>
        Promise.race([check().then(() => []), sleep(2000, [`${name}: no answer`], { ref: false })]).catch(
          (error: unknown) => [`${name}: ${messageOf(error)}`],
        ),
      ),
    );
    return results.flat();
  }

  private async prepare(name: string, task: Task): Promise<void> {
    for (let attempt = 0; this.phase === 'starting'; attempt++) {
      try {
        await task();
        this.preparations.delete(name);
        return;
      } catch (error) {
        if (!isTransient(error)) throw error;
        log.warn({ reason: messageOf(error) }, `waiting to prepare ${name}`);
        await sleep(Math.min(250 * 2 ** attempt, 3000));
      }
    }
  }
}
