import type { CatalogArtifact, DistributionNotification } from '@trunkline/contracts';
import { checksumOf } from '../artifacts/artifact-index';
import type { Asset } from '../catalog/asset.entity';
import { artifactsOf, packageName, packageUrl, resourcesOf } from '../catalog/catalog-mapper';

const deployed = (artifacts: CatalogArtifact[] = []): CatalogArtifact[] =>
  artifacts.filter(({ artifactGroupType }) => artifactGroupType === 'DEPLOYMENT');

export function notificationOf(
  service: Asset,
  distributionID: string,
  workloadContext: string,
  bytes: Buffer,
): DistributionNotification {
  return {
    distributionID,
    workloadContext,
    serviceName: service.name,
    serviceVersion: service.version,
    serviceUUID: service.uuid,
    serviceInvariantUUID: service.invariantUuid,
    serviceDescription: service.description,
    resources: resourcesOf(service).map((resource) => ({
      ...resource,
      artifacts: deployed(resource.artifacts),
    })),
    serviceArtifacts: [
      {
        artifactName: packageName(service),
        artifactType: 'TOSCA_CSAR',
        artifactURL: packageUrl(service),
        artifactDescription: 'The service package',
        artifactChecksum: checksumOf(bytes),
        artifactUUID: service.uuid,
        artifactVersion: '1',
      },
      ...deployed(artifactsOf(service)),
    ],
  };
}
