import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, Peers } from '@trunkline/clients';
import {
  type CloudTenant,
  DEFAULT_CLOUD_OWNER,
  isKubernetesType,
  KUBERNETES_CLOUD_TYPE,
  type RegisteredCluster,
} from '@trunkline/contracts';
import { type Cluster, ClusterRegistry, readKubeconfig } from '@trunkline/kubernetes';
import { asText, BooleanField, DomainError, TextField } from '@trunkline/runtime';

const Name = (description: string): PropertyDecorator => TextField({ maxLength: 200, description });

export class EnrolmentQuery {
  @Name("Also its cloud region. By default the context's name") name?: string;
  @Name("By default the kubeconfig's current one") context?: string;
  @Name('By default CloudOwner') cloudOwner?: string;
  @Name('By default "default"') tenantId?: string;
  @TextField({ description: 'What it offers, such as zone=edge,kernel-module/sctp,plugin/multus=4.1' })
  labels?: string;
  @BooleanField({ description: 'False registers it without calling it' }) verify?: boolean;
}

export function toRegistered({
  name,
  cloudOwner,
  regionId,
  tenantId,
  server,
  namespace,
  labels,
}: Cluster): RegisteredCluster {
  return {
    name,
    cloudOwner,
    cloudRegion: regionId,
    tenantId: tenantId ?? undefined,
    server,
    namespace,
    labels,
  };
}

/** Registers clusters, and makes each a cloud region with a tenant in A&AI. */
@Injectable()
export class ClusterEnrolment {
  constructor(
    private readonly clusters: ClusterRegistry,
    private readonly aai: AaiClient,
    private readonly peers: Peers,
  ) {}

  /** What a replacement does not state stays as it was. */
  async enrol(
    file: Buffer,
    query: EnrolmentQuery,
    ifPresent: 'replace' | 'refuse',
  ): Promise<RegisteredCluster> {
    const connection = readKubeconfig(file, query.context);
    // Cloud providers name contexts like paths, and the last part is the cluster's name.
    const name = query.name || connection.context.replace(/^.*[/:@]/, '');
    const [known] = await this.clusters.list({ name });
    if (!known && !/^\w[\w.-]{0,199}$/.test(name))
      throw new DomainError(
        'invalid',
        `The name "${name}" must be letters, digits, dots, dashes and underscores`,
      );
    if (known && ifPresent === 'refuse')
      throw new DomainError(
        'conflict',
        `The cluster ${name} is registered already; PUT replaces its kubeconfig`,
      );
    const tenant = {
      cloudOwner: query.cloudOwner || (known?.cloudOwner ?? DEFAULT_CLOUD_OWNER),
      regionId: known?.regionId ?? name,
      tenantId: query.tenantId || (known?.tenantId ?? 'default'),
    };
    const api = await this.clusters.admit(name, connection);
    const version = query.verify === false ? undefined : await api.version();
    await this.record(tenant, known ? 'any' : 'kubernetes');
    const labels = query.labels?.split(',').filter(Boolean) ?? known?.labels;
    const cluster = await this.clusters.save({ ...known, ...tenant, name, labels }, connection, ifPresent);
    return { ...toRegistered(cluster), version };
  }

  /** Upstream's way: for one tenant, and without calling the cluster. */
  async upload(file: Buffer, tenant: CloudTenant): Promise<void> {
    const name = [tenant.cloudOwner, tenant.regionId, tenant.tenantId].map(encodeURIComponent).join(':');
    if (name.length > 600)
      throw new DomainError('invalid', 'The cloud owner, region and tenant are too long');
    const connection = readKubeconfig(file);
    await this.clusters.admit(name, connection);
    await this.record(tenant, 'any');
    await this.clusters.save({ ...tenant, name }, connection, 'replace');
  }

  private async record(tenant: CloudTenant, acceptedType: 'any' | 'kubernetes'): Promise<void> {
    if (!this.peers.has('aai')) return;
    const region = await this.aai.get(`${aaiUri.region(tenant)}?nodes-only`);
    if (region && acceptedType === 'kubernetes' && !isKubernetesType(region['cloud-type'])) {
      throw new DomainError(
        'conflict',
        `The cloud region ${tenant.cloudOwner}/${tenant.regionId} has the cloud-type "${asText(region['cloud-type']) ?? ''}"; choose another name`,
      );
    }
    await this.aai.create(aaiUri.region(tenant), { 'cloud-type': KUBERNETES_CLOUD_TYPE });
    await this.aai.create(aaiUri.tenant(tenant), { 'tenant-name': tenant.tenantId });
  }
}
