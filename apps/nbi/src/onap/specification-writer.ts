import type { CatalogService, CatalogServiceDetails } from '@trunkline/contracts';
import type { Fields } from '@trunkline/runtime';
import { schemaOf } from '../catalog/input-schema';
import { inputsOf, type Specification } from '../catalog/specifications';

export function writeSpecificationSummary(service: CatalogService): Fields {
  return {
    id: service.uuid,
    name: service.name,
    description: service.description,
    invariantUUID: service.invariantUUID,
    category: service.category,
    distributionStatus: service.distributionStatus,
    version: service.version,
    lifecycleStatus: service.lifecycleState,
    relatedParty: { id: service.lastUpdaterUserId, role: 'lastUpdater' },
  };
}

/** `relatedParty` and `serviceSpecCharacteristic` are single objects, which is what real clients read. */
export function writeSpecification({ details, model }: Specification): Fields {
  const { uuid, name } = details;
  return {
    ...writeSpecificationSummary(details),
    href: `serviceSpecification/${uuid}`,
    toscaModelURL: details.toscaModelURL,
    '@type': 'ONAPservice',
    instantiationType: model?.instantiationType || undefined,
    relatedParty: { id: details.lastUpdaterUserId, role: 'lastUpdater', name: details.lastUpdaterFullName },
    attachment: (details.artifacts ?? []).map((artifact) => ({
      id: artifact.artifactUUID,
      name: artifact.artifactName,
      description: artifact.artifactDescription,
      url: artifact.artifactURL,
      mimeType: artifact.artifactType,
      '@type': 'ONAPartifact',
    })),
    resourceSpecification: (details.resources ?? []).map((resource) => ({
      id: resource.resourceUUID,
      version: resource.resourceVersion,
      name: resource.resourceName,
      resourceInstanceName: resource.resourceInstanceName,
      modelCustomizationName: resource.resourceInstanceName,
      resourceInvariantUUID: resource.resourceInvariantUUID,
      resourceType: resource.resoucreType,
      modelCustomizationId: model?.resources.find(
        (each) => each.instanceName === resource.resourceInstanceName,
      )?.customizationUuid,
      '@type': 'ONAPresource',
    })),
    serviceSpecCharacteristic: model && {
      name: `${name}_ServiceCharacteristics`,
      description: `This object describes all the inputs needed from the client to interact with the ${name} Service Topology`,
      valueType: 'object',
      '@type': 'ONAPServiceCharacteristic',
      '@schemaLocation': 'null',
      serviceSpecCharacteristicValue: {
        valueType: 'object',
        '@schemaLocation': `/serviceSpecification/${uuid}/specificationInputSchema`,
        '@type': `${name}_ServiceCharacteristic`,
      },
    },
  };
}

/** Unlike when it is read later, a new draft has its characteristics as a list. */
export function writeDraft(details: CatalogServiceDetails): Fields {
  const serviceSpecCharacteristic = (details.properties ?? []).map(
    ({ name, description, type, required, defaultValue }) => ({
      name,
      description,
      valueType: type,
      required,
      '@type': 'ONAPserviceCharacteristic',
      serviceSpecCharacteristicValue:
        defaultValue === undefined ? [] : [{ valueType: type, isDefault: true, value: defaultValue }],
    }),
  );
  return { ...writeSpecification({ details }), serviceSpecCharacteristic };
}

export function writeInputSchema(specification: Specification): Fields {
  const inputs = Object.entries(inputsOf(specification));
  if (inputs.length === 0) return {};
  const required = inputs.filter(([, input]) => input.required).map(([name]) => name);
  // Its clients expect each property to have a type.
  const properties = inputs.map(([name, input]): [string, Fields] => [
    name,
    { ...schemaOf(input), type: schemaOf(input).type ?? 'object' },
  ]);
  return {
    ServiceCharacteristics: { required: required.sort(), properties: Object.fromEntries(properties) },
  };
}
