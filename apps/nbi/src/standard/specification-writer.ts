import { isDeepStrictEqual } from 'node:util';
import type { CatalogService } from '@trunkline/contracts';
import type { Fields } from '@trunkline/runtime';
import type { ServiceInput } from '@trunkline/tosca';
import { isMandatory, schemaOf } from '../catalog/input-schema';
import { inputsOf, type Specification } from '../catalog/specifications';
import { conform } from './extras';
import { listOf } from './order-writer';
import { hrefOf } from './paths';

/** What `writeSpecification` has beyond the summary, and needs the package for. */
export const DETAIL_ATTRIBUTES = ['specCharacteristic', 'resourceSpecification', 'attachment'];

export function writeSummary(service: CatalogService, origin: string, extras: Fields = {}): Fields {
  const href = hrefOf(origin, 'serviceSpecification', service.uuid);
  const certified = service.lifecycleState === 'CERTIFIED';
  const written = {
    id: service.uuid,
    href,
    '@type': 'ServiceSpecification',
    name: service.name,
    description: service.description,
    version: service.version,
    lifecycleStatus:
      service.distributionStatus === 'DISTRIBUTED' ? 'Launched' : certified ? 'Active' : 'In Design',
    isBundle: false,
    category: service.category,
    invariantUUID: service.invariantUUID,
    relatedParty: [{ id: service.lastUpdaterUserId, role: 'lastUpdater', '@referredType': 'Individual' }],
    ...extras,
  };
  return conform(written, href);
}

export function writeSpecification(specification: Specification, origin: string, extras?: Fields): Fields {
  const { details } = specification;
  const written = {
    specCharacteristic: Object.entries(inputsOf(specification)).map(([name, input]) =>
      writeInput(name, input),
    ),
    resourceSpecification: listOf(details.resources, (resource) => ({
      id: resource.resourceUUID,
      name: resource.resourceInstanceName,
      version: resource.resourceVersion,
      '@referredType': resource.resoucreType,
    })),
    attachment: listOf(details.artifacts, (artifact) => ({
      id: artifact.artifactUUID,
      name: artifact.artifactName,
      description: artifact.artifactDescription,
      attachmentType: artifact.artifactType,
      url: artifact.artifactURL,
    })),
  };
  return { ...writeSummary(details, origin, extras), ...conform(written, origin) };
}

function writeInput(name: string, input: ServiceInput): Fields {
  const schema = schemaOf(input);
  const valueType = schema.type ?? 'object';
  const { minimum, maximum } = schema;
  const whole = (bound: number | undefined): number | undefined =>
    Number.isInteger(bound) ? bound : undefined;
  const values = (schema.enum ?? (input.default === undefined ? [] : [input.default])).map((value) => ({
    valueType,
    value,
    isDefault: isDeepStrictEqual(value, input.default),
  }));
  const range = { valueType, valueFrom: whole(minimum), valueTo: whole(maximum), rangeInterval: 'closed' };
  return {
    name,
    description: input.description,
    valueType,
    configurable: true,
    minCardinality: isMandatory(input) ? 1 : 0,
    maxCardinality: 1,
    regex: schema.pattern,
    characteristicValueSpecification: [
      ...values,
      ...((range.valueFrom ?? range.valueTo) === undefined ? [] : [range]),
    ],
  };
}
