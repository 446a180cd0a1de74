import { Injectable } from '@nestjs/common';
import { readArchive } from '@trunkline/archive';
import { AaiClient, aaiUri, Peers } from '@trunkline/clients';
import {
  checkedNamespace,
  checkedReleaseName,
  type Cluster,
  ClusterRegistry,
  Helm,
  type InventoryPlace,
  releaseNameFor,
} from '@trunkline/kubernetes';
import { asNumber, DomainError } from '@trunkline/runtime';
import { nestValues, setValue } from '@trunkline/tosca';
import { customizationIn, customized } from '../bundles/archives';
import type { BundleKey, ProfileInput } from '../bundles/bundle.dto';
import { Bundles, DEFAULT_PROFILE } from '../bundles/bundles';
import { definitionKey, PartRepository, profileKey } from '../bundles/part.repository';
import { required } from '../bundles/routes';
import type { Setup } from './instance';
import type { InstanceRequest } from './instance.dto';
import { digestOf } from './instance.repository';

const ID_VALUE = 'k8s-rb-instance-id';
const TIMEOUT_VALUE = /^k8s-rb-instance-(pre|post)-(install|upgrade|delete)-timeout$/;

export const bundleOf = (request: InstanceRequest): BundleKey => ({
  rbName: request['rb-name'],
  rbVersion: request['rb-version'],
});

/** Works out what a request for an instance means, from its definition, its profile and its cluster. */
@Injectable()
export class Setups {
  constructor(
    private readonly parts: PartRepository,
    private readonly bundles: Bundles,
    private readonly clusters: ClusterRegistry,
    private readonly helm: Helm,
    private readonly aai: AaiClient,
    private readonly peers: Peers,
  ) {}

  async resolve(id: string, request: InstanceRequest): Promise<{ setup: Setup; chart: Buffer }> {
    const regionId = required('cloud-region', request['cloud-region']);
    const cluster = await this.clusters.serving({
      regionId,
      cloudOwner: request['cloud-owner'],
      tenantId: request['tenant-id'],
    });
    const { setup, chart } = await this.withoutCluster(id, request, cluster.namespace);
    await this.helm.check();
    const place = { ...setup.place, cluster: cluster.name };
    return { setup: { ...setup, place, inventory: await this.inventoryFor(request, cluster) }, chart };
  }

  /** The manifest that a request would install, for the profile's version of Kubernetes. */
  async render(request: InstanceRequest): Promise<string> {
    const { setup, chart } = await this.withoutCluster('preview', request, 'default');
    return this.helm.template({ ...setup.place, source: { ...setup, chart } }, setup.kubernetesVersion);
  }

  private async withoutCluster(
    id: string,
    request: InstanceRequest,
    defaultNamespace: string,
  ): Promise<{ setup: Setup; chart: Buffer }> {
    const bundle = bundleOf(request);
    const original = await this.chartOf(bundle, request['service-model-id']);
    const profileName = request['profile-name'] || DEFAULT_PROFILE;
    const { details: profile } = await this.parts.get<ProfileInput>(profileKey(bundle, profileName));
    const content = await this.parts.contentOf(profileKey(bundle, profileName));
    const customization = content && customizationIn(await readArchive(content));
    const chart = await customized(original, customization ? [customization] : []);

    const overrides = Object.entries(request['override-values'] ?? {});
    const timeouts = overrides.flatMap(([name, value]) =>
      TIMEOUT_VALUE.test(name) ? (asNumber(value) ?? []) : [],
    );
    // A chart whose schema allows no other values would refuse this one, so only a chart that reads it gets it.
    const readsId = (await readArchive(chart)).values().some((file) => file.includes(ID_VALUE));
    const values = nestValues([
      ...Object.entries(request['default-values'] ?? {}),
      ...overrides
        .filter(([name]) => !TIMEOUT_VALUE.test(name))
        .map(([path, text]) => [path, setValue(text)] as const),
      ...Object.entries(request.values ?? {}),
      ...(readsId ? [[ID_VALUE, id] as const] : []),
    ]);
    const isUntouched = profileName === DEFAULT_PROFILE && profile.namespace === DEFAULT_PROFILE;
    const namespace = request.namespace || (!isUntouched && profile.namespace) || defaultNamespace;
    const name = request['release-name'] || profile['release-name'] || releaseNameFor(profileName);
    const setup = {
      request: Object.assign({}, request, { 'profile-name': profileName }),
      place: { cluster: '', namespace: checkedNamespace(namespace), name: checkedReleaseName(name) },
      chart: digestOf(chart),
      valuesFile: customization?.valuesFile,
      values,
      kubernetesVersion: profile['kubernetes-version'],
      extraKinds: profile['extra-resource-types'] ?? [],
      hookTimeoutMs:
        timeouts.length > 0 ? Math.round(Math.min(Math.max(...timeouts, 1), 86_400) * 1000) : undefined,
    };
    return { setup, chart };
  }

  private async chartOf(bundle: BundleKey, serviceModelId: string | undefined): Promise<Buffer> {
    const key = definitionKey(bundle);
    if (serviceModelId && !(await this.parts.list(key))[0]?.hasContent)
      await this.bundles.importService(serviceModelId);
    const chart = await this.parts.contentOf(key);
    if (!chart)
      throw new DomainError(
        'conflict',
        `The definition ${bundle.rbName}/${bundle.rbVersion} has no content yet`,
      );
    return chart;
  }

  /** Refuses what A&AI does not have, because no entry could be made under it or linked to it. */
  private async inventoryFor(
    request: InstanceRequest,
    { cloudOwner, regionId, ...cluster }: Cluster,
  ): Promise<InventoryPlace | undefined> {
    const { 'tenant-id': tenantId = cluster.tenantId, 'vnf-id': vnfId, 'vf-module-id': moduleId } = request;
    if (!tenantId || !this.peers.has('aai')) return undefined;
    const tenant = { cloudOwner, regionId, tenantId };
    const links = vnfId ? [aaiUri.vnf(vnfId), ...(moduleId ? [aaiUri.vfModule(vnfId, moduleId)] : [])] : [];
    for (const uri of [aaiUri.tenant(tenant), ...links.slice(-1)])
      if (!(await this.aai.get(`${uri}?nodes-only`)))
        throw new DomainError('invalid', `${uri} is not in A&AI`);
    return { tenant, links };
  }
}
