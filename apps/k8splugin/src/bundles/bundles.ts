import { Injectable } from '@nestjs/common';
import { readArchive, writeTgz } from '@trunkline/archive';
import { Peers, SdcClient } from '@trunkline/clients';
import { distributionNotifications } from '@trunkline/contracts';
import { EventBus } from '@trunkline/events';
import { checkedNamespace, checkedReleaseName } from '@trunkline/kubernetes';
import { DomainError, isTransient } from '@trunkline/runtime';
import { readPackage } from '@trunkline/tosca';
import { chartIn, customizationIn, packChart } from './archives';
import type { BundleKey, DefinitionInput, ProfileInput, TemplateInput } from './bundle.dto';
import { definitionKey, type Part, type PartKey, PartRepository } from './part.repository';

export const DEFAULT_PROFILE = 'default';

type IfPresent = Parameters<PartRepository['save']>[2];

/** The catalog of resource bundles. Whatever is uploaded is checked before it is stored. */
@Injectable()
export class Bundles {
  constructor(
    private readonly parts: PartRepository,
    private readonly sdc: SdcClient,
    events: EventBus,
    peers: Peers,
  ) {
    if (!peers.has('sdc')) return;
    events.subscribe('k8splugin', distributionNotifications, ({ serviceUUID }) =>
      this.importService(serviceUUID).catch((error: unknown) => {
        // SO reports a package that cannot be read.
        if (isTransient(error)) throw error;
      }),
    );
  }

  async define(key: BundleKey, input: DefinitionInput, ifPresent: IfPresent): Promise<Part<DefinitionInput>> {
    const definition = await this.parts.save(definitionKey(key), input, ifPresent);
    const profile = { 'release-name': DEFAULT_PROFILE, namespace: DEFAULT_PROFILE };
    await this.parts.save({ ...key, kind: 'profile', name: DEFAULT_PROFILE }, profile, 'keep');
    return definition;
  }

  saveProfile(key: PartKey, input: ProfileInput, ifPresent: IfPresent): Promise<Part<ProfileInput>> {
    if (input.namespace) checkedNamespace(input.namespace);
    if (input['release-name']) checkedReleaseName(input['release-name']);
    const version = input['kubernetes-version'];
    if (version && !/^v?\d+\.\d+(\.\d+([-+][\w.+-]+)?)?$/.test(version))
      throw new DomainError('invalid', `kubernetes-version must be like 1.31 or 1.31.2, not ${version}`);
    return this.parts.save(key, input, ifPresent);
  }

  async upload(key: PartKey, bytes: Buffer | undefined): Promise<void> {
    const { details } = await this.parts.get<DefinitionInput | TemplateInput>(key);
    if (!bytes?.length) throw new DomainError('invalid', 'The body is empty; send a tar.gz file');
    const upload = await readArchive(bytes);
    const chart = key.kind === 'profile' ? undefined : chartIn(upload, details['chart-name']);
    if (chart)
      return this.parts.setContent(key, await packChart(chart.files), {
        'chart-name': details['chart-name'] || chart.name,
      });
    if (key.kind === 'definition')
      throw new DomainError('invalid', 'The upload is not a Helm chart: it has no Chart.yaml');
    if (key.kind === 'template' && !upload.has('manifest.yaml'))
      throw new DomainError('invalid', 'The upload has neither a Chart.yaml nor a manifest.yaml');
    customizationIn(upload);
    return this.parts.setContent(key, await writeTgz(upload, key.kind));
  }

  /** Each Helm module of a service becomes a definition, named by its invariant and its customization UUID. */
  async importService(uuid: string): Promise<void> {
    const { model, charts } = await readPackage(await this.sdc.package(uuid));
    for (const module of model.resources.flatMap(({ modules }) => modules)) {
      const files = charts.get(module.chart?.file ?? '');
      if (!files) continue;
      const key = { rbName: module.invariantUuid, rbVersion: module.customizationUuid };
      const labels = { vf_module_model_name: module.name, vf_module_model_uuid: module.uuid };
      const input = {
        'chart-name': module.chart?.name,
        description: `${module.label} of ${model.name}`,
        labels,
      };
      const { hasContent } = await this.define(key, input, 'keep');
      if (!hasContent) await this.parts.setContent(definitionKey(key), await packChart(files));
    }
  }
}
