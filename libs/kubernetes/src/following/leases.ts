import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { Lifecycle } from '@trunkline/runtime';
import { Repeater } from './repeater';

export interface Duty {
  wake(): void;
  stop(): Promise<void>;
}

const RENEW_MS = 2000;

/** Gives each duty to one process among the replicas. Two may overlap after a stall, so a duty must tolerate that. */
@Injectable()
export class Leases {
  private readonly holder = randomUUID();
  private readonly duties = new Map<string, () => Duty>();
  private readonly held = new Map<string, Duty>();

  constructor(
    private readonly database: Database,
    lifecycle: Lifecycle,
  ) {
    const renewal = new Repeater('leases', () => this.renew());
    let timer: NodeJS.Timeout | undefined;
    lifecycle.addWorker({
      start: () => {
        timer = setInterval(renewal.wake, RENEW_MS);
        renewal.wake();
      },
      stop: async () => {
        clearInterval(timer);
        await renewal.stop();
        await Promise.all([...this.held.values()].map((duty) => duty.stop()));
        await database
          .query('DELETE FROM kubernetes.lease WHERE holder = $1', [this.holder])
          .catch(() => undefined);
      },
    });
  }

  /** `begin` is called whenever this process gains the duty, which is then woken by each notification of its name. */
  offer(name: string, begin: () => Duty): void {
    this.duties.set(name, begin);
    this.database.listen(name, () => this.held.get(name)?.wake());
  }

  private async renew(): Promise<void> {
    const rows = await this.database.query<{ name: string; isNew: boolean }>(
      `INSERT INTO kubernetes.lease AS l SELECT unnest($1::text[]), $2, now() + interval '8 seconds'
       ON CONFLICT (name) DO UPDATE SET holder = $2, until = excluded.until WHERE l.holder = $2 OR l.until < now()
       RETURNING name, NOT EXISTS (SELECT FROM kubernetes.lease b WHERE b.name = l.name AND b.holder = $2) AS "isNew"`,
      [[...this.duties.keys()].sort(), this.holder],
    );
    for (const [name, begin] of this.duties) {
      const lease = rows.find((row) => row.name === name);
      // After another has held it, what this process knew is stale.
      if (!lease || lease.isNew) {
        await this.held.get(name)?.stop();
        this.held.delete(name);
      }
      if (!lease || this.held.has(name)) continue;
      const duty = begin();
      this.held.set(name, duty);
      duty.wake();
    }
  }
}
