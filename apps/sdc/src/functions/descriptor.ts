import { asList, asRecord, asText, type Fields, own } from '@trunkline/runtime';
import type { ResourceModel } from '@trunkline/tosca';
import type { Asset } from '../catalog/asset.entity';

/** What a VNF, a PNF and an ASD have in common, read from whichever descriptor the package has. */
export interface NetworkFunction {
  toscaType?: string;
  /** The attributes of NetworkFunctionDesc that the package states. */
  attributes: Fields;
  /** The properties of each capability, by its name. */
  capabilities: Record<string, Fields>;
  properties: Fields;
}

const firstText = (...values: unknown[]): string | undefined => values.map(asText).find(Boolean);
const textsOf = (value: unknown): string[] => asList(value).flatMap((each) => asText(each) ?? []);

export function networkFunctionOf(resource: ResourceModel, node: Fields): NetworkFunction | null {
  if (resource.kind !== 'vnf' && resource.kind !== 'pnf') return null;
  const { asd, modules, properties } = resource;
  const metadata = asRecord(node.metadata);
  const stated = { ...metadata, ...properties };
  const languages = textsOf(stated.localization_languages);
  const attributes = {
    descriptorId: firstText(asd?.descriptorId, stated.descriptor_id),
    descriptorInvariantId: firstText(asd?.invariantId, stated.descriptor_invariant_id),
    descriptorVersion: firstText(asd?.version, stated.descriptor_version),
    provider: firstText(asd?.provider, stated.provider, stated.resourceVendor),
    productName: firstText(asd?.applicationName, stated.product_name),
    softwareVersion: firstText(
      asd?.applicationVersion,
      stated.software_version,
      stated.default_software_version,
      asList(stated.software_versions)[0],
      stated.resourceVendorRelease,
      modules[0]?.chart?.version,
    ),
    productInfoName: firstText(asd?.infoName, stated.product_info_name),
    productInfoDescription: firstText(
      asd?.infoDescription,
      stated.product_info_description,
      stated.function_description,
    ),
    platformControllerType: textsOf(stated.controller_actor ?? stated.vnfm_info),
    localizationLanguage: languages,
    defaultLocalizationLanguage: firstText(
      languages.length > 0 ? stated.default_localization_language : undefined,
      languages[0],
    ),
    nfExtCpd: asd
      ? asd.externalPoints.map(({ id, description, virtualLinks }) => ({
          cpdId: id,
          description,
          virtualLinks,
        }))
      : externalPointsOf(resource),
    deploymentFlavour: [
      {
        flavourId: firstText(stated.flavour_id) ?? 'default',
        description: firstText(stated.flavour_description),
        profiles: modules.map(({ label, initialCount, maxCount }) => ({
          id: label,
          initialInstances: initialCount,
          maxInstances: maxCount,
        })),
      },
    ],
    configurableProperties: asRecord(stated.configurable_properties),
    modifiableAttributes: asRecord(stated.modifiable_attributes),
    lifeCycleManagementScript: scriptsOf(node),
    elementGroup: [
      ...modules.map(({ name, label }) => ({ id: name, description: label })),
      ...(asd?.items ?? []).map(({ id, name }) => ({ id, description: name })),
    ],
    nfIndicator: Object.keys(asRecord(node.attributes)).map((id) => ({ id })),
  };
  const capabilities = Object.entries(asRecord(node.capabilities)).map(
    ([name, capability]) => [name, asRecord(asRecord(capability).properties)] as const,
  );
  const toscaType = asText(node.type);
  return {
    toscaType: toscaType?.startsWith('org.openecomp.') ? toscaType : undefined,
    attributes,
    properties,
    capabilities: Object.fromEntries(capabilities),
  };
}

/** ONAP's rules for Heat name the parameter of an external network `<role>_net_id`, and of an internal one `int_...`. */
function externalPointsOf({ modules }: ResourceModel): Fields[] {
  const roles = modules
    .flatMap(({ heat }) => Object.keys(heat?.parameters ?? {}))
    .flatMap((name) => /^(?!int_)(.+)_net_(?:id|name|fqdn)$/.exec(name)?.[1] ?? []);
  return [...new Set(roles)].map((role) => ({ cpdId: role, virtualLinks: [role] }));
}

function scriptsOf(node: Fields): Fields[] {
  return Object.values(asRecord(node.interfaces))
    .map(asRecord)
    .flatMap((operations) => Object.entries(asRecord(own(operations, 'operations') ?? operations)))
    .flatMap(([event, operation]) => {
      const { implementation } = asRecord(operation);
      const script = firstText(implementation, asRecord(implementation).primary);
      return script === undefined ? [] : [{ event, script }];
    });
}

/** What the package leaves unstated comes from the catalog. */
export function descriptorOf(asset: Asset, { attributes, capabilities }: NetworkFunction): Fields {
  return {
    descriptorId: asset.uuid,
    descriptorInvariantId: asset.invariantUuid,
    descriptorVersion: asset.version,
    provider: asset.metadata.resourceVendor ?? '',
    productName: asset.name,
    softwareVersion: '',
    productInfoDescription: asset.description || undefined,
    ...Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined)),
    resourceType: asset.resourceType,
    capabilities,
  };
}
