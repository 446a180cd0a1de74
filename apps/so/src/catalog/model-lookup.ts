import type { ModuleModel, ResourceModel, ServiceModel } from '@trunkline/tosca';
import type { Resource } from '../planning/plan';

/** The model of a VNF or network. */
export function resourceModelOf(
  service: ServiceModel | undefined,
  resource: Resource | undefined,
): ResourceModel | undefined {
  return service?.resources.find(
    ({ customizationUuid }) => customizationUuid === resource?.model?.customizationUuid,
  );
}

/** The model of a module, or of the module that a volume group is for. */
export function moduleModelOf(vnf: ResourceModel | undefined, resource: Resource): ModuleModel | undefined {
  return vnf?.modules.find(
    ({ customizationUuid }) => customizationUuid === resource.model?.customizationUuid,
  );
}
