import { asRecord, type Fields } from '@trunkline/runtime';

export const INSTANCES = '/onap/so/infra/serviceInstantiation/v7/serviceInstances';

/** A request to SO for the generic customer, on the sandbox. `modelInfo` is enough for a resource; a service has more. */
export function soRequest(
  modelInfo: Fields = {},
  { name, aLaCarte = false, suppressRollback = false, userParams = [], ...rest }: Fields = {},
): Fields {
  return {
    requestDetails: {
      modelInfo: { modelType: 'service', ...modelInfo },
      requestInfo: {
        instanceName: name,
        source: 'test',
        requestorId: 'test',
        productFamilyId: 'family',
        suppressRollback,
      },
      requestParameters: { aLaCarte, subscriptionServiceType: 'test', userParams },
      subscriberInfo: { globalSubscriberId: 'generic' },
      cloudConfiguration: { lcpCloudRegionId: 'RegionOne', tenantId: 'sandbox' },
      owningEntity: { owningEntityId: 'oe', owningEntityName: 'OE' },
      platform: { platformName: 'platform' },
      ...rest,
    },
  };
}

/** The `modelInfo` for an entry of the catalog. */
export function modelInfoOf(entry: unknown): Fields {
  const { uuid, invariantUUID, name, version } = asRecord(entry);
  return { modelVersionId: uuid, modelInvariantId: invariantUUID, modelName: name, modelVersion: version };
}
