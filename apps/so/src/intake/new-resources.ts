import { randomUUID } from 'node:crypto';
import { aaiUri } from '@trunkline/clients';
import { type CloudTenant, DEFAULT_CLOUD_OWNER } from '@trunkline/contracts';
import { asBoolean } from '@trunkline/runtime';
import { evaluateAll, type ModuleModel, type ResourceModel, type ServiceModel } from '@trunkline/tosca';
import { badField, unplannable } from '../errors';
import type { ModelReference, Resource } from '../planning/plan';
import {
  type CloudConfiguration,
  type ModelInfo,
  type ModuleInput,
  type ResourceInput,
  versionIdOf,
} from './request.dto';
import { valuesOf } from './submission';

const NAME_FORMAT = /^[a-zA-Z][a-zA-Z0-9._-]*$/;

export function checkedName(name: string | undefined): string | undefined {
  if (name && !NAME_FORMAT.test(name)) {
    throw badField(
      'instanceName format',
      `"${name}" must be a letter followed by letters, digits, dots, dashes or underscores`,
    );
  }
  return name || undefined;
}

export function cloudOf(configuration: CloudConfiguration | undefined): CloudTenant {
  if (!configuration) throw badField('cloudConfiguration');
  const { cloudOwner, lcpCloudRegionId: regionId, tenantId } = configuration;
  if (!regionId) throw badField('lcpCloudRegionId');
  if (!tenantId) throw badField('tenantId');
  return { cloudOwner: cloudOwner || DEFAULT_CLOUD_OWNER, regionId, tenantId };
}

export function referenceTo({
  uuid,
  invariantUuid,
  customizationUuid,
  name,
  version,
}: ModelReference): ModelReference {
  return { uuid, invariantUuid, customizationUuid, name, version };
}

/** The model that a request means. Its customization id decides; without one, any name or id that fits just one. */
export function modelFor<Model extends ResourceModel | ModuleModel>(
  candidates: Model[],
  info: ModelInfo | undefined,
  owner: string,
): Model {
  const customizationId = info?.modelCustomizationId || info?.modelCustomizationUuid;
  const name = info?.modelCustomizationName || info?.modelInstanceName;
  const named = candidates.filter(
    (model) => ('instanceName' in model ? model.instanceName : model.name) === name,
  );
  const [match, rival] = customizationId
    ? candidates.filter((model) => model.customizationUuid === customizationId)
    : named.length > 0
      ? named
      : candidates.filter((model) => model.uuid === versionIdOf(info));
  if (match && !rival) return match;
  throw badField(
    'modelCustomizationId',
    `${owner} has ${candidates.map((model) => `${model.customizationUuid} (${model.name})`).join(', ') || 'none of that kind'}`,
  );
}

/** Makes the resources that a request asks for, each with a new id. */
export class NewResources {
  readonly all: Resource[] = [];
  private readonly moduleCounts = new Map<string, number>();

  constructor(
    private readonly service: Resource,
    private readonly model: ServiceModel,
    private readonly defaultCloud: CloudConfiguration | undefined,
  ) {}

  /** The listed resources, or if none are listed, everything in the model. */
  addListed({
    vnfs = [],
    networks = [],
    pnfs = [],
  }: Partial<Record<'vnfs' | 'networks' | 'pnfs', ResourceInput[]>>): void {
    const whole = vnfs.length + networks.length + pnfs.length === 0;
    const inputsFor = (kind: ResourceModel['kind'], listed: ResourceInput[]): ResourceInput[] =>
      whole
        ? this.modelsOf(kind).map(({ customizationUuid }) => ({
            modelInfo: { modelCustomizationId: customizationUuid },
          }))
        : listed;
    if (inputsFor('pnf', pnfs).length > 0) {
      const names = this.modelsOf('pnf').map(({ instanceName }) => instanceName);
      throw unplannable(
        `PNFs cannot be orchestrated, and ${this.model.name} has ${names.join(', ') || 'one in the request'}`,
      );
    }
    for (const input of inputsFor('network', networks)) this.addNetwork(input);
    for (const input of inputsFor('vnf', vnfs)) this.addVnf(input, true);
  }

  addNetwork(input: ResourceInput): Resource {
    const id = randomUUID();
    return this.addTop('network', id, aaiUri.network(id), input).resource;
  }

  addVnf(input: ResourceInput, withModules: boolean): Resource {
    const id = randomUUID();
    const { resource: vnf, model } = this.addTop('vnf', id, aaiUri.vnf(id), input);
    if (model.asd) vnf.isCnf = true;
    if (!withModules) return vnf;
    this.refuseConfiguration(vnf, model);
    const initial = model.modules.flatMap(({ customizationUuid, initialCount }) =>
      Array.from({ length: initialCount }, (): ModuleInput => ({
        modelInfo: { modelCustomizationId: customizationUuid },
      })),
    );
    for (const module of input.vfModules?.length ? input.vfModules : initial) {
      const moduleModel = modelFor(model.modules, module.modelInfo, model.instanceName);
      const volumeGroup = moduleModel.hasVolumeGroup
        ? this.addVolumeGroup(vnf, moduleModel, {
            instanceName: module.volumeGroupInstanceName,
            instanceParams: module.instanceParams,
          })
        : undefined;
      this.addModule(vnf, moduleModel, module).volumeGroupId = volumeGroup?.id;
    }
    return vnf;
  }

  addModule(vnf: Resource, model: ModuleModel, input: ModuleInput, cloud = vnf.cloud): Resource {
    const id = randomUUID();
    const counter = `${vnf.id} ${model.customizationUuid}`;
    const moduleIndex = this.moduleCounts.get(counter) ?? 0;
    this.moduleCounts.set(counter, moduleIndex + 1);
    const place = { id, parentId: vnf.id, uri: aaiUri.vfModule(vnf.id, id), cloud };
    return this.add(
      { ...place, kind: 'vfModule', label: model.name, isBase: model.isBase, moduleIndex },
      model,
      input,
    );
  }

  addVolumeGroup(
    vnf: Resource,
    model: ModuleModel,
    input: ModuleInput,
    cloud = vnf.cloud ?? cloudOf(undefined),
  ): Resource {
    const id = randomUUID();
    const place = { id, parentId: vnf.id, uri: aaiUri.volumeGroup(cloud, id), cloud };
    return this.add({ ...place, kind: 'volumeGroup', label: `volumes of ${model.name}` }, model, input);
  }

  private addTop(kind: 'vnf' | 'network', id: string, uri: string, input: ResourceInput) {
    const model = modelFor(this.modelsOf(kind), input.modelInfo, this.model.name);
    const cloud = cloudOf(
      input.cloudConfiguration?.lcpCloudRegionId ? input.cloudConfiguration : this.defaultCloud,
    );
    const owners = {
      platform: input.platform?.platformName,
      lineOfBusiness: input.lineOfBusiness?.lineOfBusinessName,
    };
    const resource = this.add(
      { id, kind, uri, cloud, parentId: this.service.id, label: model.instanceName, ...owners },
      model,
      input,
    );
    if (this.flag('point_of_no_return', resource, model)) resource.noReturn = true;
    return { resource, model };
  }

  private add(
    identity: Omit<Resource, 'status' | 'values' | 'needs'>,
    model: ModelReference,
    input: ModuleInput,
  ): Resource {
    const resource: Resource = {
      ...identity,
      name: checkedName(input.instanceName),
      status: 'PreCreated',
      model: referenceTo(model),
      values: valuesOf(input.instanceParams),
      priority: input.processingPriority,
      needs: [],
    };
    this.all.push(resource);
    return resource;
  }

  /** Reporting such a VNF as active would claim a configuration that nobody applied. */
  private refuseConfiguration(vnf: Resource, model: ResourceModel): void {
    const flag = 'skip_post_instantiation_configuration';
    const given = vnf.values[flag] ?? this.service.values[flag];
    if ((asBoolean(given) ?? this.flag(flag, vnf, model)) === false) {
      throw unplannable(
        `${model.instanceName} asks for configuration by a controller, which SO cannot call. Give ${flag} the value true to deploy it unconfigured.`,
      );
    }
  }

  /** A true-or-false property of a resource's model, which may take its value from an input. */
  private flag(property: string, resource: Resource, model: ResourceModel): boolean | undefined {
    if (!Object.hasOwn(model.properties, property)) return undefined;
    const given = { ...this.service.values, ...resource.values };
    const scope = {
      input: (name: string) => given[name] ?? this.model.inputs[name]?.default,
      attribute: () => undefined,
    };
    return asBoolean(evaluateAll({ flag: model.properties[property] }, scope).flag);
  }

  private modelsOf(kind: ResourceModel['kind']): ResourceModel[] {
    return this.model.resources.filter((resource) => resource.kind === kind);
  }
}
