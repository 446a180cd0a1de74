import { Injectable } from '@nestjs/common';
import { Database, lostRace, type Transaction, violatedIndex } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';
import type { ObjectRef } from '../objects';
import type { App, Identity, InventoryPlace, Member, Release, Summary } from './release';

const COLUMNS = `id, app, owner_id AS "ownerId", cluster, namespace, name, state, revision, digest, objects, overlaid,
  inventory, changed_at AS "changedAt", summary, seen, entries`;

/** Notified when a release has changed state, and when its follower has something new to say. */
export const releaseChanged = (app: App): string => `kubernetes.changed.${app}`;
export const RELEASE_OBSERVED = 'kubernetes.observed';

interface Change {
  state: Release['state'];
  digest?: string;
  objects?: Member[];
  overlaid?: ObjectRef[];
  inventory?: InventoryPlace;
}

@Injectable()
export class ReleaseRepository {
  constructor(private readonly database: Database) {}

  async find(id: string): Promise<Release | undefined> {
    return (
      await this.database.query<Release>(`SELECT ${COLUMNS} FROM kubernetes.release WHERE id = $1`, [id])
    )[0];
  }

  /** Oldest first. */
  of(app: App, ownerId: string): Promise<Release[]> {
    const text = `SELECT ${COLUMNS} FROM kubernetes.release WHERE app = $1 AND owner_id = $2 ORDER BY position`;
    return this.database.query(text, [app, ownerId]);
  }

  /** Records a release before the cluster is touched. */
  async begin(
    { id, cluster, namespace, name }: Identity,
    app: App,
    ownerId: string,
    overlaid: ObjectRef[],
  ): Promise<void> {
    await this.database
      .query(
        `INSERT INTO kubernetes.release AS r (id, app, owner_id, cluster, namespace, name, overlaid)
         VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (id) DO UPDATE
         SET state = 'changing', digest = NULL, summary = NULL, revision = r.revision + 1, overlaid = $7`,
        [id, app, ownerId, cluster, namespace, name, JSON.stringify(overlaid)],
      )
      .catch((error: unknown) => {
        if (violatedIndex(error))
          throw new DomainError(
            'conflict',
            `The release ${name} in ${cluster}/${namespace} belongs to another instance`,
          );
        throw lostRace(error)
          ? new DomainError('unavailable', `The cluster ${cluster} was changed meanwhile`)
          : error;
      });
  }

  async change(
    id: string,
    { state, digest, objects, overlaid, inventory }: Change,
  ): Promise<Release | undefined> {
    const [release] = await this.database.query<Release>(
      `WITH changed AS (
         UPDATE kubernetes.release SET state = $2, digest = $3, objects = coalesce($4, objects),
           overlaid = coalesce($5, overlaid), inventory = coalesce($6, inventory),
           revision = revision + 1, summary = NULL, changed_at = now(), unread = true
         WHERE id = $1 RETURNING *)
       SELECT ${COLUMNS} FROM changed, pg_notify('trunkline', 'kubernetes.changed.' || app)`,
      [id, state, digest, ...[objects, overlaid, inventory].map((value) => JSON.stringify(value))],
    );
    return release;
  }

  /** For the follower: all of an app's releases when it starts, and afterwards those that have changed. */
  read(app: App, which: 'all' | 'unread'): Promise<Release[]> {
    const filter = which === 'all' ? '' : 'AND unread';
    const text = `UPDATE kubernetes.release SET unread = false WHERE app = $1 ${filter} RETURNING ${COLUMNS}`;
    return this.database.query(text, [app]);
  }

  /** Resolves to false, and writes nothing, if the release has changed state since the look. */
  async observe(
    transaction: Transaction,
    { id, revision }: Release,
    summary: Summary,
    seen: Release['seen'],
  ): Promise<boolean> {
    transaction.notify(RELEASE_OBSERVED);
    const text =
      'UPDATE kubernetes.release SET summary = $3, seen = $4 WHERE id = $1 AND revision = $2 RETURNING id';
    return (
      (await transaction.query(text, [id, revision, JSON.stringify(summary), JSON.stringify(seen)])).length >
      0
    );
  }

  async forget(transaction: Transaction, { id, revision }: Release): Promise<boolean> {
    transaction.notify(RELEASE_OBSERVED);
    const text = 'DELETE FROM kubernetes.release WHERE id = $1 AND revision = $2 RETURNING id';
    return (await transaction.query(text, [id, revision])).length > 0;
  }

  async setEntries(id: string, entries: string[]): Promise<void> {
    await this.database.query('UPDATE kubernetes.release SET entries = $2 WHERE id = $1', [
      id,
      JSON.stringify(entries),
    ]);
  }
}
