import { Injectable } from '@nestjs/common';
import { aaiUri } from '@trunkline/clients';
import { isAt, KubernetesSettings, type Manner, type Release, Releases } from '@trunkline/kubernetes';
import { DomainError, isTransient } from '@trunkline/runtime';
import type { DeployedItem, Deployment } from '../instances/instance';
import { InstanceRepository } from '../instances/instance.repository';

export interface Removal {
  manner: Manner;
  /** When a graceful removal turns to force, in epoch milliseconds. */
  forceAt?: number;
  /** No wait counts from before this, so that a retry gets its full time. */
  since: number;
}

/** Either the time by which to look again at the latest, or the remarks on a deployment that stands. */
export type Progress = { until: Date } | { warnings: string[] };

/** Brings an instance's releases to what a deployment says, one item at a time, as far as it can without waiting. */
@Injectable()
export class Convergence {
  constructor(
    private readonly releases: Releases,
    private readonly instances: InstanceRepository,
    private readonly settings: KubernetesSettings,
  ) {}

  async advance(instanceId: string, goal: Deployment | null, removal: Removal): Promise<Progress> {
    const places = goal?.items.map(({ releaseName: name }) => ({ ...goal, name })) ?? [];
    const present = await this.releases.of('cnfm', instanceId);
    for (const release of present.filter((each) => !places.some((place) => isAt(each, place))).reverse()) {
      const until = await this.remove(release, removal);
      if (until) return { until };
    }

    const warnings: string[] = [];
    for (const item of goal?.items ?? []) {
      const release = await this.apply(instanceId, goal as Deployment, item);
      const { status, usable, reason } = release.summary ?? {};
      if (status === 'Failed')
        throw new DomainError('conflict', `${release.name} has failed: ${reason ?? ''}`);
      if (!usable) return { until: this.deadlineOf(release, removal, 'ready') };
      if (reason) warnings.push(reason);
    }
    return { warnings };
  }

  private async apply(
    ownerId: string,
    { cluster, namespace, tenant }: Deployment,
    item: DeployedItem,
  ): Promise<Release> {
    return this.releases.apply({
      app: 'cnfm',
      ownerId,
      cluster,
      namespace,
      name: item.releaseName,
      chart: await this.instances.chart(ownerId, item.chart),
      values: item.values,
      inventory: tenant && { tenant, links: [aaiUri.vnf(ownerId), aaiUri.vfModule(ownerId, item.moduleId)] },
    });
  }

  private async remove(release: Release, removal: Removal): Promise<Date | undefined> {
    const graceMs = (removal.forceAt ?? Infinity) - Date.now();
    const manner = removal.manner === 'graceful' && graceMs <= 0 ? 'forceful' : removal.manner;
    const isTimed = manner === 'graceful' && graceMs !== Infinity;
    const left = await this.releases
      .remove(release, manner, isTimed ? graceMs : undefined)
      .catch((error: unknown) => {
        if (!isTimed || isTransient(error)) throw error;
        return this.releases.remove(release, 'forceful');
      });
    return left && (isTimed ? new Date(removal.forceAt ?? 0) : this.deadlineOf(left, removal, 'gone'));
  }

  private deadlineOf(
    { name, changedAt, summary }: Release,
    { since, forceAt = 0 }: Removal,
    goal: 'ready' | 'gone',
  ): Date {
    const { timeoutMs } = this.settings;
    const deadline = Math.max(changedAt.getTime(), since, forceAt) + timeoutMs;
    if (Date.now() < deadline) return new Date(deadline);
    const reason = summary?.reason ?? 'its cluster could not be watched';
    throw new DomainError('conflict', `${name} was not ${goal} within ${timeoutMs / 1000} s: ${reason}`);
  }
}
