import { Injectable } from '@nestjs/common';
import { type CloudTenant, DEFAULT_CLOUD_OWNER } from '@trunkline/contracts';
import { type Cluster, ClusterRegistry, type KubeObject } from '@trunkline/kubernetes';
import { asText, DomainError, type Fields, messageOf } from '@trunkline/runtime';
import type { ClusterCapabilities } from '@trunkline/tosca';
import { unmetOnNodes } from './capabilities';
import { capacityOf, NODES } from './capacity';

/** The tenant that a request's `additionalParams` name. */
export function tenantIn({ cloudOwner, cloudRegion, tenantId }: Fields): CloudTenant | undefined {
  const [regionId, tenant] = [asText(cloudRegion), asText(tenantId)];
  return regionId && tenant
    ? { cloudOwner: asText(cloudOwner) || DEFAULT_CLOUD_OWNER, regionId, tenantId: tenant }
    : undefined;
}

const asksNothing = (wanted: ClusterCapabilities): boolean =>
  Object.values(wanted).every((value: string | unknown[] | undefined) => !value?.length);

/** Finds the cluster for an instance. */
@Injectable()
export class Placement {
  constructor(private readonly clusters: ClusterRegistry) {}

  /** The one that the request names, or else the one with the most free cores among those that have what is wanted. */
  async choose(parameters: Fields, wanted: ClusterCapabilities): Promise<Cluster> {
    const name = asText(parameters.targetCluster ?? parameters.clusterName);
    const regionId = asText(parameters.cloudRegion);
    if (name) return this.clusters.serving({ regionId: name });
    if (regionId) {
      const [cloudOwner, tenantId] = [parameters.cloudOwner, parameters.tenantId].map(asText);
      return this.clusters.serving({ cloudOwner, regionId, tenantId });
    }

    const candidates = await Promise.all(
      (await this.clusters.list()).map((cluster) => this.assess(cluster, wanted)),
    );
    const [best] = candidates
      .filter(({ objection }) => !objection)
      .sort((one, other) => other.free - one.free);
    if (best) return best.cluster;
    const reasons = candidates.map(({ objection }) => objection).join('. ');
    throw new DomainError('conflict', `No cluster fits. ${reasons || 'None is registered'}.`);
  }

  /** A cluster that was named is used whatever it lacks, since not everything can be seen from outside. */
  async warningsAbout(cluster: string, wanted: ClusterCapabilities): Promise<string[]> {
    if (asksNothing(wanted)) return [];
    try {
      const { unmet } = await this.inspect(await this.clusters.get(cluster), wanted);
      return unmet.length > 0 ? [lacks(cluster, unmet)] : [];
    } catch (error) {
      return [`The capabilities of ${cluster} could not be checked: ${messageOf(error)}`];
    }
  }

  private async assess(cluster: Cluster, wanted: ClusterCapabilities) {
    try {
      const { nodes, unmet } = await this.inspect(cluster, wanted);
      if (unmet.length > 0) return { cluster, free: 0, objection: lacks(cluster.name, unmet) };
      return { cluster, free: (await capacityOf(await this.clusters.api(cluster.name), nodes)).free.cpu };
    } catch (error) {
      return { cluster, free: 0, objection: messageOf(error) };
    }
  }

  private async inspect(
    cluster: Cluster,
    wanted: ClusterCapabilities,
  ): Promise<{ nodes: KubeObject[]; unmet: string[] }> {
    const api = await this.clusters.api(cluster.name);
    const nodes = await api.list(NODES);
    const unmet = unmetOnNodes(wanted, nodes, cluster.labels);
    for (const kind of wanted.requiredCustomResources)
      if (!(await api.pathOf(kind))) unmet.push(`the kind ${kind.kind} in ${kind.apiVersion}`);
    return { nodes, unmet };
  }
}

const lacks = (cluster: string, unmet: string[]): string =>
  `The cluster ${cluster} lacks ${unmet.join(', ')}`;
