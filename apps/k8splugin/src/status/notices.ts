import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Peers } from '@trunkline/clients';
import { Database, type Transaction } from '@trunkline/database';
import { enqueue, QueueWorker } from '@trunkline/events';
import {
  Follower,
  groupAndVersion,
  keyOf,
  type KubeObject,
  type ObjectChanges,
  type ObjectRef,
  type Release,
  Subscribers,
} from '@trunkline/kubernetes';
import { type Fields, Lifecycle } from '@trunkline/runtime';
import { gvkOf, TRACKING_LABEL } from '../instances/instance';

export interface Subscription {
  'callback-url': string;
  /** In seconds. */
  'min-notify-interval': number;
  metadata?: Fields;
}

export const scopeOf = (instanceId: string): string => `k8splugin ${instanceId}`;

const QUEUE = 'k8splugin.notices';
const KINDS = ['created', 'modified', 'deleted'] as const;

/** Two sets of changes as one. An object that was created and then modified is still new to the subscriber. */
export function combined(earlier: ObjectChanges | null, later: ObjectChanges): ObjectChanges {
  const latest = new Map<string, [(typeof KINDS)[number], ObjectRef]>();
  for (const changes of earlier ? [earlier, later] : [later]) {
    for (const kind of KINDS) {
      for (const ref of changes[kind])
        latest.set(keyOf(ref), [kind === 'modified' ? (latest.get(keyOf(ref))?.[0] ?? kind) : kind, ref]);
    }
  }
  const of = (wanted: string): ObjectRef[] =>
    [...latest.values()].filter(([kind]) => kind === wanted).map(([, ref]) => ref);
  return { created: of('created'), modified: of('modified'), deleted: of('deleted') };
}

/** Passes on what the cluster does to an instance's objects: to A&AI, and to subscribers no more often than they wish. */
@Injectable()
export class Notices {
  constructor(
    private readonly database: Database,
    private readonly subscribers: Subscribers,
    private readonly peers: Peers,
    follower: Follower,
    lifecycle: Lifecycle,
  ) {
    follower.follow('k8splugin', {
      marksOf: (release, object) => this.marksOf(release, object),
      observed: (transaction, release, changes) => this.collect(transaction, release.ownerId, changes),
    });
    const flush = (payload: unknown) => this.flush(...(payload as [string, string]));
    lifecycle.addWorker(new QueueWorker(database, QUEUE, { retries: 10, baseMs: 250 }, flush));
  }

  /** The id is the one that ONAP's CNF adapter would give the entry. */
  private marksOf({ ownerId: id, inventory }: Release, { apiVersion, kind, metadata }: KubeObject) {
    const { name, namespace = '' } = metadata;
    const { group, version } = groupAndVersion(apiVersion);
    const { cloudOwner, regionId, tenantId } = inventory?.tenant ?? {};
    const query = new URLSearchParams({
      ApiVersion: apiVersion,
      Kind: kind,
      Name: name,
      Namespace: namespace,
    });
    return {
      id: hash(
        'sha256',
        [id, name, namespace, kind, group, version, cloudOwner, regionId, tenantId].join(''),
      ),
      selflink: `${this.peers.urlOf('k8splugin').origin}/v1/instance/${encodeURIComponent(id)}/query?${query.toString()}`,
      'data-owner': 'CnfAdapter',
      'data-source': 'K8sPlugin',
      labels: metadata.labels?.[TRACKING_LABEL] ? [] : [`${TRACKING_LABEL}=${id}`],
    };
  }

  private async collect(transaction: Transaction, instanceId: string, changes: ObjectChanges): Promise<void> {
    if (KINDS.every((kind) => changes[kind].length === 0)) return;
    for (const { id: name, details } of await this.subscribers.list<Subscription>(
      scopeOf(instanceId),
      {},
      transaction,
    )) {
      const notice = await this.lock(transaction, instanceId, name);
      if (!notice) continue;
      const text = 'UPDATE k8splugin.notice SET changes = $3 WHERE instance_id = $1 AND name = $2';
      transaction.write(text, [instanceId, name, JSON.stringify(combined(notice.changes, changes))]);
      if (notice.changes) continue;
      const delayMs = (notice.sentAt?.getTime() ?? 0) + details['min-notify-interval'] * 1000 - Date.now();
      const key = `${instanceId} ${name}`;
      enqueue(transaction, QUEUE, [{ key, lane: key, payload: [instanceId, name] }], Math.max(delayMs, 0));
    }
  }

  private flush(instanceId: string, name: string): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const { changes } = (await this.lock(transaction, instanceId, name)) ?? {};
      transaction.write(
        'UPDATE k8splugin.notice SET changes = NULL, sent_at = now() WHERE instance_id = $1 AND name = $2',
        [instanceId, name],
      );
      const subscriber = (
        await this.subscribers.list<Subscription>(scopeOf(instanceId), {}, transaction)
      ).find(({ id }) => id === name);
      if (!changes || !subscriber) return;
      this.subscribers.send(transaction, scopeOf(instanceId), name, {
        'instance-id': instanceId,
        'subscription-name': name,
        metadata: subscriber.details.metadata,
        'resource-changes': Object.fromEntries(
          KINDS.map((kind) => [kind, changes[kind].map((ref) => ({ GVK: gvkOf(ref), Name: ref.name }))]),
        ),
      });
    });
  }

  /** Undefined if the instance has gone. */
  private async lock(transaction: Transaction, instanceId: string, name: string) {
    const [notice] = await transaction.query<{ changes: ObjectChanges | null; sentAt: Date | null }>(
      `INSERT INTO k8splugin.notice (instance_id, name) SELECT id, $2 FROM k8splugin.instance WHERE id = $1
       ON CONFLICT (instance_id, name) DO UPDATE SET name = $2 RETURNING changes, sent_at AS "sentAt"`,
      [instanceId, name],
    );
    return notice;
  }
}
