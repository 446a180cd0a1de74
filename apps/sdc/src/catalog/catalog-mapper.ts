import { hash } from 'node:crypto';
import type { CatalogResource, CatalogService, CatalogServiceDetails } from '@trunkline/contracts';
import type { ResourceModel } from '@trunkline/tosca';
import type { ServiceEntry } from './service-entry.entity';

export const DISTRIBUTED = 'DISTRIBUTED';
export const NOT_DISTRIBUTED = 'DISTRIBUTION_NOT_APPROVED';

/** SDC encodes the hexadecimal text of the digest, not its bytes. */
export const checksumOf = (bytes: Buffer): string => Buffer.from(hash('md5', bytes)).toString('base64');

export const packageName = ({ name }: ServiceEntry): string =>
  `service-${name.replace(/[^A-Za-z0-9]/g, '')}-csar.csar`;

export function toSummary(entry: ServiceEntry): CatalogService {
  return {
    uuid: entry.uuid,
    invariantUUID: entry.invariantUuid,
    name: entry.name,
    version: entry.version,
    description: entry.description,
    toscaModelURL: `/sdc/v1/catalog/services/${encodeURIComponent(entry.uuid)}/toscaModel`,
    category: entry.category,
    lifecycleState: 'CERTIFIED',
    lastUpdaterUserId: entry.onboardedBy,
    distributionStatus: entry.distributed ? DISTRIBUTED : NOT_DISTRIBUTED,
  };
}

export function toDetails(entry: ServiceEntry): CatalogServiceDetails {
  const { onboardedBy, resources, warnings } = entry;
  return { ...toSummary(entry), lastUpdaterFullName: onboardedBy, resources, artifacts: [], warnings };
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
    artifacts: [],
  };
}
