import { Injectable } from '@nestjs/common';
import type { CloudTenant } from '@trunkline/contracts';
import { Conditions, Database, lostRace } from '@trunkline/database';
import { DomainError, Secrets, UrlGuard } from '@trunkline/runtime';
import { checkedNamespace } from '../names';
import { KubernetesSettings } from '../settings';
import { ClusterApi } from './cluster-api';
import { checkPermitted, type Connection } from './kubeconfig';

export interface Registration {
  name: string;
  cloudOwner: string;
  regionId: string;
  /** The tenant in A&AI under which its objects are recorded, unless a request names another. */
  tenantId?: string | null;
  /** What the operator says that it offers, beside the labels of its nodes. */
  labels?: string[];
  /** Kept for the caller, and not read. */
  extras?: unknown;
}

export interface Cluster extends Registration {
  server: string;
  /** That of the kubeconfig's context. */
  namespace: string;
  labels: string[];
}

const COLUMNS = `name, cloud_owner AS "cloudOwner", region_id AS "regionId", tenant_id AS "tenantId",
  server, namespace, labels, extras`;

/** The clusters that CNFM and k8splugin deploy to. A kubeconfig goes in encrypted and never comes out. */
@Injectable()
export class ClusterRegistry {
  private readonly apis = new Map<string, { stored: string; api: ClusterApi }>();

  constructor(
    private readonly database: Database,
    private readonly secrets: Secrets,
    private readonly guard: UrlGuard,
    private readonly settings: KubernetesSettings,
  ) {}

  /** Refuses a kubeconfig that may not be used. The cluster is not called. */
  async admit(name: string, connection: Connection): Promise<ClusterApi> {
    checkPermitted(connection, this.settings.kubeconfigMay);
    checkedNamespace(connection.namespace);
    await this.guard.check(connection.cluster.server).catch((error: unknown) => {
      // A name that does not resolve yet is checked again at every connection.
      if (error instanceof DomainError && error.kind === 'unavailable') return;
      throw new DomainError('invalid', `The kubeconfig's server is refused: ${(error as Error).message}`);
    });
    return new ClusterApi(name, connection, this.guard);
  }

  async save(
    registration: Registration,
    connection: Connection,
    ifPresent: 'replace' | 'refuse',
  ): Promise<Cluster> {
    const { name, cloudOwner, regionId, tenantId, labels = [], extras } = registration;
    await this.admit(name, connection);
    const [cluster] = await this.database.query<Cluster>(
      `INSERT INTO kubernetes.cluster VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
       ON CONFLICT (name) DO UPDATE
         SET (cloud_owner, region_id, tenant_id, server, namespace, labels, extras, kubeconfig)
           = ($2, $3, $4, $5, $6, $7, $8, $9) WHERE $10
       RETURNING ${COLUMNS}`,
      [
        ...[name, cloudOwner, regionId, tenantId, connection.cluster.server, connection.namespace],
        ...[JSON.stringify(labels), JSON.stringify(extras), this.secrets.encrypt(JSON.stringify(connection))],
        ifPresent === 'replace',
      ],
    );
    if (!cluster) throw new DomainError('conflict', `The cluster ${name} is registered already`);
    return cluster;
  }

  async list(
    filter: { name?: string; cloudOwner?: string; regionId?: string } = {},
    page: { offset?: number; limit?: number; descending?: boolean } = {},
  ): Promise<Cluster[]> {
    const conditions = new Conditions()
      .add('name = ?', filter.name)
      .add('cloud_owner = ?', filter.cloudOwner)
      .add('region_id = ?', filter.regionId);
    const [limits, values] = conditions.page(page);
    const order = `ORDER BY name ${page.descending ? 'DESC' : ''}`;
    return this.database.query(
      `SELECT ${COLUMNS} FROM kubernetes.cluster ${conditions.where} ${order} ${limits}`,
      values,
    );
  }

  async get(name: string): Promise<Cluster> {
    const [cluster] = await this.list({ name });
    if (!cluster) throw unknown('notFound', name);
    return cluster;
  }

  /** The cluster of a name or a cloud region. One that is registered for a tenant serves no other. */
  async serving({
    cloudOwner,
    regionId,
    tenantId,
  }: Partial<CloudTenant> & { regionId: string }): Promise<Cluster> {
    const inRegion = await this.list({ cloudOwner, regionId });
    const fitting = inRegion.filter(
      (cluster) => cluster.name === regionId || !tenantId || cluster.tenantId === tenantId,
    );
    const [only, other] = fitting;
    const cluster =
      fitting.find((each) => tenantId && each.tenantId === tenantId) ??
      fitting.find(({ name }) => name === regionId) ??
      (other ? undefined : only) ??
      (cloudOwner ? undefined : (await this.list({ name: regionId }))[0]);
    if (cluster) return cluster;
    const place = [cloudOwner, regionId, tenantId].filter(Boolean).join('/');
    if (!other) throw unknown('invalid', place);
    throw new DomainError(
      'invalid',
      `${place} has the clusters ${fitting.map(({ name }) => name).join(', ')}; name one`,
    );
  }

  async remove(name: string): Promise<void> {
    const removed = await this.database
      .query('DELETE FROM kubernetes.cluster WHERE name = $1 RETURNING name', [name])
      .catch((error: unknown) => {
        if (!lostRace(error)) throw error;
        throw new DomainError(
          'conflict',
          `The cluster ${name} still has releases; delete their instances first`,
        );
      });
    if (removed.length === 0) throw unknown('notFound', name);
    this.apis.delete(name);
  }

  /** With the kubeconfig as it is now, which another process may have replaced. */
  async api(name: string): Promise<ClusterApi> {
    const text = 'SELECT kubeconfig AS stored FROM kubernetes.cluster WHERE name = $1';
    const [row] = await this.database.query<{ stored: string }>(text, [name]);
    if (!row) throw unknown('notFound', name);
    let known = this.apis.get(name);
    if (known?.stored !== row.stored) {
      const connection = JSON.parse(this.secrets.decrypt(row.stored)) as Connection;
      checkPermitted(connection, this.settings.kubeconfigMay);
      known = { ...row, api: new ClusterApi(name, connection, this.guard) };
      this.apis.set(name, known);
    }
    return known.api;
  }
}

const unknown = (kind: 'invalid' | 'notFound', name: string): DomainError =>
  new DomainError(kind, `No cluster is registered as ${name}; "trunkline cluster add" registers one`);
