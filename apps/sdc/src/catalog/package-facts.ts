import type { Archive } from '@trunkline/archive';
import { asRecord, asText, type Fields } from '@trunkline/runtime';
import type { ResourcePackage, ServicePackage } from '@trunkline/tosca';
import { indexResource, indexService } from '../artifacts/artifact-index';
import { networkFunctionOf } from '../functions/descriptor';
import { Asset, assetOf } from './asset.entity';
import type { Assets } from './assets';
import { toCatalogResource } from './catalog-mapper';
import { freeVersion } from './versions';

// What the catalog records of a package, so that it can answer without opening it.

const textsOf = (fields: Fields): Record<string, string> =>
  Object.fromEntries(
    Object.entries(fields).flatMap(([key, value]) => {
      const text = asText(value);
      return text === undefined ? [] : [[key, text]];
    }),
  );

export function serviceFacts({ model, metadata }: ServicePackage, files: Archive): Partial<Asset> {
  return {
    hasTemplate: true,
    category: model.category,
    description: model.description,
    metadata: textsOf(metadata),
    resources: model.resources.map(toCatalogResource),
    artifacts: indexService(model, files),
    properties: [],
    warnings: model.warnings,
  };
}

export function resourceFacts(
  { resource, node, description, warnings }: ResourcePackage,
  files: Archive,
): Partial<Asset> {
  return {
    hasTemplate: true,
    source: null,
    category: resource.category,
    subcategory: resource.subcategory,
    resourceType: resource.type,
    description,
    metadata: textsOf(asRecord(node.metadata)),
    networkFunction: networkFunctionOf(resource, node),
    artifacts: indexResource(resource, files),
    warnings,
  };
}

/** Enters those resources of a certified service that the catalog does not have yet. */
export async function enterResources(
  assets: Assets,
  service: Asset,
  { model, nodes }: ServicePackage,
): Promise<void> {
  for (const resource of model.resources) {
    const { uuid, invariantUuid, name, instanceName, category, subcategory } = resource;
    if (await assets.entities.existsBy(Asset, { uuid })) continue;
    const node = asRecord(nodes[instanceName]);
    const metadata = textsOf(asRecord(node.metadata));
    const version = freeVersion(resource.version, await assets.versionsOf(invariantUuid));
    await assets.insert(
      assetOf({
        ...{ uuid, invariantUuid, name, version, category, subcategory, metadata },
        kind: 'resources',
        state: 'CERTIFIED',
        updatedBy: service.updatedBy,
        source: service.uuid,
        resourceType: resource.type,
        description: metadata.description ?? '',
        networkFunction: networkFunctionOf(resource, node),
        artifacts: (service.artifacts ?? [])
          .filter(({ instances, isShared }) => isShared && instances.includes(instanceName))
          .map((artifact) => ({ ...artifact, instances: [], isShared: false })),
      }),
    );
  }
}
