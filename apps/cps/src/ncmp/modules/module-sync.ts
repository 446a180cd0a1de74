import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { CallSlots, Environment, Lifecycle, messageOf, Pump } from '@trunkline/runtime';
import { DmiError } from '../../errors';
import { CachedData } from '../data/cached-data';
import { type Handle, HANDLE_COLUMNS } from '../handles/handle';
import { Handles, stateChange } from '../handles/handles';
import { ModuleSets } from './module-sets';

export const SYNC_DUE = 'ncmp.sync';

/** The handles of one plugin that have one tag, or a single one without a tag. */
type Group = [Handle, ...Handle[]];

const CLAIMED_AT_ONCE = 2000;
const CALLS_PER_PLUGIN = 16;
const MAX_PAUSE_MS = 300_000;
const LEASE = `interval '10 seconds'`;
const STILL_WANTED =
  '(id, revision) IN (SELECT * FROM unnest($1::text[], $2::bigint[])) AND id = ANY ($1) AND due_at IS NOT NULL';

const keysOf = (handles: Handle[]): unknown[] => [
  handles.map(({ id }) => id),
  handles.map(({ revision }) => revision),
];

/** Takes handles to READY as soon as they are registered. A slow plugin holds up only its own. */
@Injectable()
export class ModuleSync {
  private readonly slots = new CallSlots();
  private readonly pump: Pump<Group>;
  private readonly firstPauseMs: number;
  private stopping = false;

  constructor(
    private readonly database: Database,
    private readonly handles: Handles,
    private readonly sets: ModuleSets,
    private readonly cache: CachedData,
    environment: Environment,
    lifecycle: Lifecycle,
  ) {
    this.firstPauseMs = environment.integer('TRUNKLINE_NCMP_RETRY_BASE_MS', 5000, { min: 1 });
    this.pump = new Pump({
      name: SYNC_DUE,
      concurrency: 10 * CLAIMED_AT_ONCE,
      claim: () => this.claim(),
      handle: (group) => this.sync(group),
      renew: (groups) =>
        database.scan(
          `UPDATE ncmp.handle SET due_at = now() + ${LEASE} WHERE id = ANY (ARRAY(SELECT id FROM ncmp.handle WHERE ${STILL_WANTED} AND due_at < now() + ${LEASE} FOR UPDATE SKIP LOCKED))`,
          keysOf(groups.flat()),
        ),
    });
    database.listen(SYNC_DUE, () => this.pump.wake());
    lifecycle.addWorker({
      start: () => this.pump.start(),
      stop: () => {
        this.stopping = true;
        return this.pump.stop();
      },
    });
  }

  private async claim(): Promise<Group[]> {
    const due = await this.database.scan<Handle>(
      `UPDATE ncmp.handle SET due_at = now() + ${LEASE}, revision = nextval('ncmp.revisions') WHERE id = ANY (ARRAY(
         SELECT id FROM ncmp.handle WHERE due_at <= now() AND model_dmi <> ALL ($1) ORDER BY due_at LIMIT ${CLAIMED_AT_ONCE} FOR UPDATE SKIP LOCKED))
       RETURNING ${HANDLE_COLUMNS}`,
      [this.slots.busy],
    );
    return [
      ...Map.groupBy(due, ({ id, tag, modelDmi }) =>
        tag === '' ? id : JSON.stringify([tag, modelDmi]),
      ).values(),
    ] as Group[];
  }

  private async sync(group: Group): Promise<void> {
    // Each attempt asks about another handle, so that one bad device does not lock all with its tag.
    const sample = group[group[0].attempts % group.length] ?? group[0];
    await this.slots.take(sample.modelDmi, CALLS_PER_PLUGIN);
    let outcome: { moduleSet: string } | { cause: string } | undefined;
    try {
      if (!this.stopping) outcome = { moduleSet: await this.sets.setFor(sample) };
    } catch (error) {
      outcome = {
        cause:
          error instanceof DmiError ? `${error.message} ${error.response.body}`.trim() : messageOf(error),
      };
    } finally {
      this.slots.release(sample.modelDmi);
    }
    if (!outcome || this.stopping) return;
    await ('cause' in outcome ? this.lock(group, outcome.cause) : this.finish(group, outcome.moduleSet));
    this.pump.wake();
  }

  private finish(group: Group, moduleSet: string): Promise<void> {
    return this.settle(
      group,
      'READY',
      `lock_reason = NULL, lock_details = NULL, due_at = NULL, attempts = 0, module_set = $3`,
      [moduleSet],
    );
  }

  private async lock(group: Group, cause: string): Promise<void> {
    const pauseMs = Math.min(this.firstPauseMs * 2 ** Math.min(group[0].attempts, 20), MAX_PAUSE_MS);
    await this.settle(
      group,
      'LOCKED',
      `lock_reason = CASE WHEN module_set IS NULL THEN 'MODULE_SYNC_FAILED' ELSE 'MODULE_UPGRADE_FAILED' END,
       lock_details = format('Attempt #%s failed: %s', attempts + 1, $3::text), attempts = attempts + 1,
       due_at = now() + $4 * interval '1 ms', revision = nextval('ncmp.revisions')`,
      [cause.slice(0, 1000).toWellFormed(), pauseMs],
    );
    this.pump.wakeIn(pauseMs);
  }

  /** Leaves out the handles that were removed or upgraded meanwhile. */
  private settle(
    group: Group,
    state: 'READY' | 'LOCKED',
    assignments: string,
    values: unknown[],
  ): Promise<void> {
    return this.database.transaction(async (transaction) => {
      transaction.lock('ncmp.handles');
      const rows = await transaction.query<{ id: string }>(
        `UPDATE ncmp.handle SET state = '${state}', updated_at = now(), ${assignments} WHERE ${STILL_WANTED} RETURNING id`,
        [...keysOf(group), ...values],
      );
      const ids = new Set(rows.map(({ id }) => id));
      const changed = group.filter((handle) => ids.has(handle.id) && handle.state !== state);
      this.handles.announce(
        transaction,
        changed.map((handle) => stateChange(handle, state)),
      );
      if (state === 'READY') this.cache.refresh(transaction, changed);
    });
  }
}
