import { Injectable } from '@nestjs/common';
import { readArchive } from '@trunkline/archive';
import {
  ClusterRegistry,
  Helm,
  isAt,
  KubernetesSettings,
  type Manner,
  parseManifest,
  type Release,
  Releases,
  Stopping,
} from '@trunkline/kubernetes';
import { asRecord, DomainError, type Fields, messageOf } from '@trunkline/runtime';
import { nestValues, parseYaml } from '@trunkline/tosca';
import { customizationIn, customized } from '../bundles/archives';
import { type Config, currentOf, isApplied } from '../configs/config';
import type { Setup } from './instance';
import { InstanceRepository } from './instance.repository';

/** An instance as it should be in its cluster. */
export interface Shape {
  setup: Setup;
  configs: Config[];
}

/** For pods that have been killed, and for A&AI. */
const AFTER_FORCE_MS = 30_000;

/** A configuration's values take the place of the instance's, by top-level key. */
const overridden = (values: Fields, by: Fields): Fields => ({ ...values, ...nestValues(Object.entries(by)) });

/** Makes an instance's release, with its configurations, what a shape says. */
@Injectable()
export class Deployer {
  constructor(
    private readonly instances: InstanceRepository,
    private readonly releases: Releases,
    private readonly clusters: ClusterRegistry,
    private readonly helm: Helm,
    private readonly settings: KubernetesSettings,
  ) {}

  /** All or nothing: after a failure the instance is `before` again, or gone if there was none. */
  async change(id: string, before: Shape | undefined, after: Shape): Promise<Release> {
    try {
      return await this.apply(id, after);
    } catch (error) {
      if (error instanceof Stopping || !(error instanceof DomainError)) throw error;
      await (before ? this.apply(id, before) : this.remove(id, 'forceful')).catch((second: unknown) => {
        if (second instanceof Stopping) throw second;
        if (messageOf(second) !== error.message)
          throw new DomainError(error.kind, `${error.message}. Undoing it failed too: ${messageOf(second)}`);
      });
      throw error;
    }
  }

  /** Resolves once the objects have gone. A graceful removal turns to force at the deadline. */
  async remove(
    id: string,
    manner: Manner,
    { keep, hookTimeoutMs }: { keep?: Release; hookTimeoutMs?: number } = {},
  ): Promise<void> {
    for (const release of await this.releases.of('k8splugin', id)) {
      if (keep && isAt(release, keep)) continue;
      await this.releases.remove(release, manner, hookTimeoutMs);
      const { timeoutMs } = this.settings;
      const slow = manner === 'graceful' ? await this.releases.remains(release, timeoutMs) : undefined;
      if (slow) await this.releases.remove(slow, 'forceful');
      const left = await this.releases.remains(release, Math.min(AFTER_FORCE_MS, timeoutMs));
      if (left)
        throw new DomainError(
          'unavailable',
          `${left.name} has not gone yet: ${left.summary?.reason ?? 'its cluster could not be watched'}`,
        );
    }
  }

  /** The configuration with the objects of its current version. */
  async rendered(id: string, setup: Setup, config: Config): Promise<Config> {
    const { method, content = '', values, isDeleted } = currentOf(config);
    if (method !== 'chart' || isDeleted) return { ...config, objects: [] };
    const chart = await this.instances.snapshot(id, content);
    const version =
      setup.kubernetesVersion || (await (await this.clusters.api(setup.place.cluster)).version());
    const source = { chart, valuesFile: setup.valuesFile, values: overridden(setup.values, values) };
    const objects = parseManifest(await this.helm.template({ ...setup.place, source }, version));
    if (
      objects.some(
        ({ apiVersion, kind, metadata }) => typeof apiVersion !== 'string' || !kind || !metadata.name,
      )
    )
      throw new DomainError(
        'invalid',
        `The template of ${config.name} renders an object without an apiVersion, a kind or a name`,
      );
    return { ...config, objects };
  }

  private async apply(id: string, { setup, configs }: Shape): Promise<Release> {
    let { values } = setup;
    let chart = await this.instances.snapshot(id, setup.chart);
    for (const { method, content, values: given } of configs.filter(isApplied).map(currentOf)) {
      if (method === 'chart') continue;
      const customization =
        content && customizationIn(await readArchive(await this.instances.snapshot(id, content)));
      if (customization) {
        chart = await customized(chart, [customization]);
        values = { ...values, ...asRecord(parseYaml(customization.valuesFile ?? '', 'The values file')) };
      }
      values = overridden(values, given);
    }
    const { place, valuesFile, inventory, hookTimeoutMs } = setup;
    const overlay = configs.flatMap(({ objects }) => objects);
    const release = await this.releases.apply({
      app: 'k8splugin',
      ownerId: id,
      ...place,
      chart,
      valuesFile,
      values,
      overlay,
      inventory,
      hookTimeoutMs,
    });
    // After a move to another cluster, namespace or name.
    await this.remove(id, 'graceful', { keep: release, hookTimeoutMs });
    return release;
  }
}
