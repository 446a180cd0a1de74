import type { CatalogArtifact, CatalogResource, CatalogServiceDetails } from '@trunkline/contracts';
import type { Fields } from '@trunkline/runtime';
import { mangle, type ResourceModel } from '@trunkline/tosca';
import type { Artifact } from '../artifacts/artifact-index';
import type { Asset } from './asset.entity';

export const DISTRIBUTED = 'DISTRIBUTED';
export const NOT_DISTRIBUTED = 'DISTRIBUTION_NOT_APPROVED';

const compact = (name: string): string => name.replace(/[^A-Za-z0-9]/g, '');
const urlOf = ({ kind, uuid }: Asset): string => `/sdc/v1/catalog/${kind}/${encodeURIComponent(uuid)}`;

export const packageName = ({ kind, name }: Asset): string =>
  `${kind.slice(0, -1)}-${compact(name)}-csar.csar`;
export const packageUrl = (asset: Asset): string => `${urlOf(asset)}/toscaModel`;

export function toSummary(asset: Asset): Fields {
  return {
    uuid: asset.uuid,
    invariantUUID: asset.invariantUuid,
    name: asset.name,
    version: asset.version,
    description: asset.description,
    toscaModelURL: packageUrl(asset),
    category: asset.category,
    lifecycleState: asset.state,
    lastUpdaterUserId: asset.updatedBy,
    ...(asset.kind === 'services'
      ? { distributionStatus: asset.distributed ? DISTRIBUTED : NOT_DISTRIBUTED }
      : { subCategory: asset.subcategory, resourceType: asset.resourceType }),
  };
}

export function toDetails(asset: Asset): Fields {
  const { updatedBy, warnings, properties, resourceType, name } = asset;
  return {
    ...toSummary(asset),
    lastUpdaterFullName: updatedBy,
    resources: resourcesOf(asset),
    artifacts: artifactsOf(asset),
    warnings,
    ...(properties.length > 0 && { properties }),
    ...(asset.kind === 'resources' && {
      toscaResourceName:
        asset.networkFunction?.toscaType ??
        `org.openecomp.resource.${resourceType.toLowerCase()}.${compact(name)}`,
    }),
  } satisfies Partial<CatalogServiceDetails>;
}

export const resourcesOf = (asset: Asset): CatalogResource[] =>
  asset.resources.map((resource) => ({
    ...resource,
    artifacts: artifactsOf(asset, resource.resourceInstanceName),
  }));

export const belongsTo = ({ instances }: Artifact, instance: string | undefined): boolean =>
  instance === undefined ? instances.length === 0 : instances.includes(instance);

export const artifactsOf = (asset: Asset, instance?: string): CatalogArtifact[] =>
  (asset.artifacts ?? [])
    .filter((artifact) => belongsTo(artifact, instance))
    .map((artifact) => toArtifact(asset, artifact, instance));

export function toArtifact(asset: Asset, artifact: Artifact, instance?: string): CatalogArtifact {
  // SDC's URLs have the mangled name. It is used unless two instances would share it.
  const isClear = (name: string): boolean =>
    asset.resources.filter((each) => mangle(each.resourceInstanceName) === mangle(name)).length === 1;
  const owner =
    instance === undefined
      ? ''
      : `/resourceInstances/${encodeURIComponent(isClear(instance) ? mangle(instance) : instance)}`;
  return {
    artifactName: artifact.name,
    artifactType: artifact.type,
    artifactURL: `${urlOf(asset)}${owner}/artifacts/${artifact.uuid}`,
    artifactDescription: artifact.description ?? '',
    artifactChecksum: artifact.checksum,
    artifactUUID: artifact.uuid,
    artifactVersion: String(artifact.version),
    artifactLabel: artifact.label ?? compact(artifact.name).toLowerCase(),
    artifactGroupType: artifact.group,
  };
}

export function toCatalogResource(resource: ResourceModel): CatalogResource {
  return {
    resourceInstanceName: resource.instanceName,
    resourceName: resource.name,
    resourceInvariantUUID: resource.invariantUuid,
    resourceVersion: resource.version,
    resoucreType: resource.type,
    resourceUUID: resource.uuid,
    resourceCustomizationUUID: resource.customizationUuid,
    category: resource.category,
    subcategory: resource.subcategory,
  };
}
