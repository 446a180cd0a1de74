import { isMacro, type ModuleModel, type ResourceModel } from '@trunkline/tosca';
import type { Specification } from '../catalog/specifications';
import type { NbiSettings } from '../settings';
import { valuesOf } from './characteristics';
import type { Order, OrderItem } from './order';

/** SO demands one and uses it for nothing. */
const PRODUCT_FAMILY = 'a9a77d5a-123e-4ca2-9eb9-0b015d2ee0fb';

function frame(order: Order, { service }: OrderItem, { details }: Specification) {
  return {
    modelInfo: {
      modelType: 'service',
      modelInvariantId: details.invariantUUID,
      modelVersionId: details.uuid,
      modelName: details.name,
      modelVersion: details.version,
    },
    subscriberInfo: { globalSubscriberId: order.customer.id, subscriberName: order.customer.name },
    requestInfo: {
      instanceName: service.name,
      source: 'NBI',
      requestorId: 'NBI',
      orderNumber: order.id,
      suppressRollback: false,
      productFamilyId: PRODUCT_FAMILY,
    },
    requestParameters: { subscriptionServiceType: service.type ?? details.name },
  };
}

/** A macro model is built with all of its resources; of any other, only the service instance is. */
export function createRequest(
  order: Order,
  item: OrderItem,
  specification: Specification,
  settings: NbiSettings,
): object {
  const { model } = specification;
  const base = frame(order, item, specification);
  const values = valuesOf(item.service.characteristics);
  const cloudConfiguration = {
    cloudOwner: order.cloud?.cloudOwner,
    lcpCloudRegionId: order.cloud?.regionId,
    tenantId: order.cloud?.tenantId,
  };
  const request = (aLaCarte: boolean, userParams: object[]): object => ({
    ...base,
    cloudConfiguration,
    owningEntity: { owningEntityId: settings.owningEntity, owningEntityName: settings.owningEntity },
    project: { projectName: settings.project },
    requestParameters: { ...base.requestParameters, aLaCarte, userParams },
  });
  if (!model || !isMacro(model))
    return request(
      true,
      Object.entries(values).map(([name, value]) => ({ name, value })),
    );

  const resourcesOf = (kind: ResourceModel['kind']): object[] =>
    model.resources
      .filter((resource) => resource.kind === kind)
      .map((resource) => ({
        modelInfo: { ...modelInfoOf(resource), modelInstanceName: resource.instanceName },
        cloudConfiguration,
        platform: { platformName: settings.platform },
        lineOfBusiness: { lineOfBusinessName: settings.lineOfBusiness },
        productFamilyId: PRODUCT_FAMILY,
        vfModules: resource.modules.flatMap((module) =>
          Array.from({ length: module.initialCount }, () => ({ modelInfo: modelInfoOf(module) })),
        ),
      }));
  const resources = { networks: resourcesOf('network'), vnfs: resourcesOf('vnf'), pnfs: resourcesOf('pnf') };
  const service = {
    instanceName: item.service.name,
    modelInfo: base.modelInfo,
    instanceParams: [values],
    resources,
  };
  return request(false, [{ Homing_Solution: 'none' }, { service }]);
}

/** Always macro: whoever deletes a service means everything in it, also what was added to it later. */
export function deleteRequest(order: Order, item: OrderItem, specification: Specification): object {
  const base = frame(order, item, specification);
  return { ...base, requestParameters: { ...base.requestParameters, aLaCarte: false } };
}

function modelInfoOf({
  name,
  uuid,
  invariantUuid,
  version,
  customizationUuid,
}: ResourceModel | ModuleModel): object {
  return {
    modelName: name,
    modelVersionId: uuid,
    modelInvariantUuid: invariantUuid,
    modelVersion: version,
    modelCustomizationId: customizationUuid,
  };
}
