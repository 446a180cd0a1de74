import { isMacro, type ModuleModel, type ResourceModel } from '@trunkline/tosca';
import type { Specification } from '../catalog/specifications';
import { asTexts, characteristicsOf, valuesOf } from '../orders/characteristics';
import { type Order, type OrderItem, planOf } from '../orders/order';
import type { NbiSettings } from '../settings';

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

function cloudConfigurationOf(order: Order, item: OrderItem): object | undefined {
  const { cloud } = planOf(order, item);
  return (
    cloud && { cloudOwner: cloud.cloudOwner, lcpCloudRegionId: cloud.regionId, tenantId: cloud.tenantId }
  );
}

/** In ONAP's dialect, a model that is neither macro nor end-to-end gets only its service instance. */
export function createRequest(
  order: Order,
  item: OrderItem,
  specification: Specification,
  settings: NbiSettings,
): object {
  const { model } = specification;
  const base = frame(order, item, specification);
  const values = asTexts(valuesOf(characteristicsOf(item), model));
  const cloudConfiguration = cloudConfigurationOf(order, item);
  const request = (aLaCarte: boolean, userParams: object[]): object => ({
    ...base,
    cloudConfiguration,
    owningEntity: { owningEntityId: settings.owningEntity, owningEntityName: settings.owningEntity },
    project: { projectName: settings.project },
    requestParameters: { ...base.requestParameters, aLaCarte, userParams },
  });
  if (!model || !(isMacro(model) || order.dialect === 'standard' || item.plan?.endToEnd))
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

export function endToEndService(order: Order, item: OrderItem, { details, model }: Specification): object {
  const resources = (details.resources ?? []).map((resource) => ({
    resourceName: resource.resourceName,
    resourceUuid: resource.resourceUUID,
    resourceInvariantUuid: resource.resourceInvariantUUID,
    resourceCustomizationUuid: resource.resourceCustomizationUUID,
    parameters: {},
  }));
  return {
    name: item.service.name,
    description: order.description,
    serviceUuid: details.uuid,
    serviceInvariantUuid: details.invariantUUID,
    globalSubscriberId: order.customer.id,
    serviceType: item.service.type ?? details.name,
    parameters: {
      resources,
      requestInputs: asTexts(valuesOf(characteristicsOf(item), model)),
      cloudConfiguration: cloudConfigurationOf(order, item),
    },
  };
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
