import { Injectable } from '@nestjs/common';
import type { ResourceModel, ServiceModel } from '@trunkline/tosca';
import { ModelCatalog } from '../catalog/model-catalog';
import { moduleModelOf, resourceModelOf } from '../catalog/model-lookup';
import { Regions } from '../cloud/regions';
import { unplannable } from '../errors';
import { TopologyReader } from '../inventory/topology-reader';
import type { Resource } from '../planning/plan';
import type { Draft } from './draft';
import { modelFor, referenceTo } from './new-resources';
import { type RequestDetails, versionIdOf } from './request.dto';
import { namedValuesOf, serviceInputOf, type Submission, valuesOf, vnfInputOf } from './submission';

/** The health check and the upgrade of a VNF that runs on Kubernetes. */
@Injectable()
export class WorkloadDrafter {
  constructor(
    private readonly catalog: ModelCatalog,
    private readonly topology: TopologyReader,
    private readonly regions: Regions,
  ) {}

  async draft({ action, serviceId = '', vnfId, details }: Submission): Promise<Draft> {
    const found = await this.topology.findById(serviceId);
    if (!found) throw unplannable(`The service instance ${serviceId} is not in A&AI`);
    const { service, parts, customerId, serviceType } = found;
    const vnf = parts.find(({ id, kind }) => id === vnfId && kind === 'vnf');
    if (!vnf) throw unplannable(`The service instance has no VNF ${vnfId ?? ''}`);
    if (!vnf.isCnf && !(await this.regions.isKubernetes(vnf.cloud)))
      throw unplannable(`${vnf.label} does not run on Kubernetes, and ${action} is only for what does`);
    const modules = parts.filter(({ parentId }) => parentId === vnf.id);
    if (!vnf.isCnf && modules.length === 0) throw unplannable(`${vnf.label} has no modules`);

    const draft = {
      ownership: { customerId, serviceType },
      model: await this.catalog.find(service.model?.uuid),
      service,
      subject: vnf,
      targets: [vnf, ...modules],
      others: parts.filter((part) => part !== vnf && !modules.includes(part)),
    };
    return action === 'upgradeCnf' ? this.upgrade(draft, modules, details) : draft;
  }

  /** Gives the resources the models that they are to have, and the values that are to change. */
  private async upgrade(draft: Draft, modules: Resource[], details: RequestDetails): Promise<Draft> {
    const { service, subject: vnf } = draft;
    const related = details.relatedInstanceList?.map(({ relatedInstance }) => relatedInstance?.modelInfo);
    const named =
      serviceInputOf(details)?.modelInfo ?? related?.find((info) => info?.modelType === 'service');
    const uuid = versionIdOf(named) ?? service.model?.uuid;
    const model = await this.catalog.find(uuid);
    if (!model)
      throw unplannable(`The service model ${uuid ?? 'of this instance'} has not been distributed to SO`);

    const input = vnfInputOf(details);
    const present = resourceModelOf(draft.model, vnf);
    const target = successorOf(vnf, model, details);
    if (Boolean(target.asd) !== Boolean(vnf.isCnf))
      throw unplannable(`${vnf.label} cannot change between an ASD and modules`);
    for (const module of modules) {
      const label = moduleModelOf(present, module)?.label;
      const next =
        target.modules.find(({ invariantUuid }) => invariantUuid === module.model?.invariantUuid) ??
        target.modules.find((each) => each.label === label);
      if (!next || Boolean(next.chart) !== Boolean(module.stackId))
        throw unplannable(`${target.name} has no Helm module to take the place of ${module.label}`);
      const given = input?.vfModules?.find(({ instanceName, modelInfo }) =>
        instanceName
          ? instanceName === module.name
          : modelFor(target.modules, modelInfo, target.name) === next,
      );
      Object.assign(module, { model: referenceTo(next), values: valuesOf(given?.instanceParams) });
    }
    vnf.model = referenceTo(target);
    vnf.values = { ...namedValuesOf(details), ...valuesOf(input?.instanceParams) };
    service.model = referenceTo(model);
    service.values = valuesOf(serviceInputOf(details)?.instanceParams);
    return { ...draft, model };
  }
}

/** The VNF that the request names, or else the other version of the one that is there. */
function successorOf(vnf: Resource, model: ServiceModel, details: RequestDetails): ResourceModel {
  const vnfs = model.resources.filter(({ kind }) => kind === 'vnf');
  const info = vnfInputOf(details)?.modelInfo ?? details.modelInfo;
  if (
    info?.modelType !== 'service' &&
    (info?.modelCustomizationId || info?.modelCustomizationName || versionIdOf(info))
  )
    return modelFor(vnfs, info, model.name);
  const [version, rival] = vnfs.filter(({ invariantUuid }) => invariantUuid === vnf.model?.invariantUuid);
  return (
    resourceModelOf(model, vnf) ?? (rival ? undefined : version) ?? modelFor(vnfs, undefined, model.name)
  );
}
