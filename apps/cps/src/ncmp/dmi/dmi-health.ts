import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { Environment, Lifecycle, log, messageOf } from '@trunkline/runtime';
import { DmiClient } from './dmi-client';

/** Asks each plugin that has handles whether it is up. While it is not, none of them is trusted. */
@Injectable()
export class DmiHealth {
  private readonly probing = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly dmi: DmiClient,
    environment: Environment,
    lifecycle: Lifecycle,
  ) {
    const everyMs = environment.integer('TRUNKLINE_NCMP_DMI_HEALTH_MS', 30_000, { min: 100 });
    let timer: NodeJS.Timeout | undefined;
    const round = (): void =>
      void this.probeAll().catch((error: unknown) =>
        log.warn({ reason: messageOf(error) }, 'DMI plugins could not be probed'),
      );
    lifecycle.addWorker({
      start: () => void (timer = setInterval(round, everyMs)),
      stop: () => {
        clearInterval(timer);
        return Promise.resolve();
      },
    });
  }

  private async probeAll(): Promise<void> {
    const plugins = await this.database.scan<{ name: string }>(
      'SELECT name FROM ncmp.dmi WHERE EXISTS (SELECT FROM ncmp.handle WHERE data_dmi = name)',
      [],
    );
    await Promise.all(
      plugins
        .filter(({ name }) => !this.probing.has(name))
        .map(async ({ name }) => {
          this.probing.add(name);
          const isUp = await this.dmi.isUp(name).finally(() => this.probing.delete(name));
          await this.database.query('UPDATE ncmp.dmi SET is_up = $2 WHERE name = $1 AND is_up <> $2', [
            name,
            isUp,
          ]);
        }),
    );
  }
}
