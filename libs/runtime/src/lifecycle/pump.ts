import { messageOf } from '../errors';
import { log } from '../observability/log';
import { gauge } from '../observability/metrics';
import type { Worker } from './lifecycle';

export interface PumpSource<Item> {
  name: string;
  concurrency: number;
  /** The most items to take in one claim. */
  batchSize?: number;
  claim(limit: number, inFlight: Item[]): Promise<Item[]>;
  handle(item: Item): Promise<void>;
  /** Tells the store that these items are still being worked on. */
  renew(inFlight: Item[]): Promise<unknown>;
}

/** The safety net for a lost notification, and the interval at which claims are renewed. */
const TICK_MS = 2000;

const busy = gauge('work_in_flight', 'Items being worked on by this process', ['queue']);

/** Keeps a bounded number of items from a durable queue in work. It is woken; it polls only as a safety net. */
export class Pump<Item> implements Worker {
  private readonly inFlight = new Map<Item, Promise<void>>();
  private ticker: NodeJS.Timeout | undefined;
  private claiming: Promise<void> | undefined;
  private mayHaveWork = false;
  private running = false;

  constructor(private readonly source: PumpSource<Item>) {}

  start(): void {
    this.running = true;
    this.ticker = setInterval(() => {
      if (this.inFlight.size > 0) this.source.renew([...this.inFlight.keys()]).catch(this.warn);
      this.wake();
    }, TICK_MS);
    this.wake();
  }

  wake(): void {
    this.mayHaveWork = true;
    this.fill();
  }

  /** For an item that falls due later. The tick is exact enough for long delays. */
  wakeIn(delayMs: number): void {
    if (delayMs < 2 * TICK_MS) setTimeout(() => this.wake(), delayMs + 2).unref();
  }

  async stop(): Promise<void> {
    this.running = false;
    await this.claiming;
    await Promise.all(this.inFlight.values());
    clearInterval(this.ticker);
  }

  private fill(): void {
    const limit = Math.min(this.source.concurrency - this.inFlight.size, this.source.batchSize ?? Infinity);
    if (!this.running || this.claiming || !this.mayHaveWork || limit <= 0) return;
    this.mayHaveWork = false;
    this.claiming = this.source
      .claim(limit, [...this.inFlight.keys()])
      .then((items) => {
        if (items.length === limit) this.mayHaveWork = true;
        for (const item of items) this.inFlight.set(item, this.work(item));
      }, this.warn)
      .finally(() => {
        this.claiming = undefined;
        this.fill();
      });
  }

  private async work(item: Item): Promise<void> {
    busy.inc({ queue: this.source.name });
    await this.source.handle(item).catch(this.warn);
    busy.dec({ queue: this.source.name });
    this.inFlight.delete(item);
    this.fill();
  }

  private readonly warn = (error: unknown): void => {
    log.warn({ queue: this.source.name, reason: messageOf(error) }, 'queue work failed and will be repeated');
  };
}
