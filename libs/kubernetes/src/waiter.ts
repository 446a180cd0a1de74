import type { Database } from '@trunkline/database';
import type { Lifecycle } from '@trunkline/runtime';
import { Stopping } from './helm/helm';

/** The safety net for a lost notification. */
const LOOK_MS = 2000;

/** Waits for something in the database, and looks again whenever a name is notified. */
export class Waiter {
  private readonly sleepers = new Set<() => void>();
  private notifications = 0;
  private stopping = false;

  constructor(database: Database, lifecycle: Lifecycle, name: string) {
    const wake = (): void => {
      this.notifications++;
      for (const sleeper of this.sleepers) sleeper();
    };
    database.listen(name, wake);
    lifecycle.addWorker({
      start: () => undefined,
      stop: () => {
        this.stopping = true;
        wake();
        return Promise.resolve();
      },
    });
  }

  /** Resolves to the first truthy value, or to undefined at the limit. */
  async until<Value>(look: () => Promise<Value>, limitMs: number): Promise<Value | undefined> {
    for (const deadline = Date.now() + limitMs; ;) {
      const before = this.notifications;
      const value = await look();
      if (value) return value;
      if (Date.now() >= deadline) return undefined;
      if (this.stopping) throw new Stopping();
      if (this.notifications === before) await this.sleep(Math.min(LOOK_MS, deadline - Date.now()));
    }
  }

  private sleep(limitMs: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.sleepers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, limitMs);
      this.sleepers.add(wake);
    });
  }
}
