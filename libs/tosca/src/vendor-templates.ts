import { posix } from 'node:path';
import { asBoolean, asList, asRecord, type Fields, own } from '@trunkline/runtime';
import { idFor } from './derived-ids';
import { referencesIn } from './heat-bundle';
import { HEAT_MANIFEST } from './package-entry';
import { invalidPackage, type PackageFiles } from './package-files';
import { mangle } from './sdc-csar';
import { nodesOf, textOf } from './topology';

// Each kind of resource package, rewritten as the template of a service with that one node.

const defaultsOf = (definitions: unknown): Fields =>
  Object.fromEntries(
    Object.entries(asRecord(definitions))
      .map(([name, definition]) => [name, asRecord(definition).default] as const)
      .filter(([, value]) => value !== undefined && value !== null),
  );

function serviceAround(metadata: Fields, node: Fields, groups: Fields = {}): Fields {
  const customizationUUID = idFor(textOf(metadata.UUID), 'customization');
  return {
    metadata: { ...metadata, type: 'Service' },
    topology_template: {
      node_templates: { [textOf(metadata.name)]: { ...node, metadata: { ...metadata, customizationUUID } } },
      groups,
    },
  };
}

export function serviceAroundSdcResource(template: Fields): Fields {
  const metadata = asRecord(template.metadata);
  const { inputs, groups, substitution_mappings: mappings } = asRecord(template.topology_template);
  const modules = Object.entries(asRecord(groups)).map(([key, raw]): [string, Fields] => {
    const group = asRecord(raw);
    const vfModuleModelCustomizationUUID = idFor(textOf(metadata.UUID), key);
    return [
      `${mangle(textOf(metadata.name))}..${key}`,
      { ...group, metadata: { vfModuleModelCustomizationUUID, ...asRecord(group.metadata) } },
    ];
  });
  const { node_type: type, capabilities } = asRecord(mappings);
  return serviceAround(
    metadata,
    { type, capabilities, properties: defaultsOf(inputs) },
    Object.fromEntries(modules),
  );
}

/** The VNFD or PNFD of ETSI NFV-SOL 001, if the template has one. Its properties may be defaults of the vendor's node type. */
export function etsiFunctionIn(files: PackageFiles, template: Fields): Fields | undefined {
  const types = asRecord(template.node_types);
  const mappings = asRecord(asRecord(template.topology_template).substitution_mappings);
  for (const node of [...Object.values(nodesOf(template)), { ...mappings, type: mappings.node_type }]) {
    const type = asRecord(own(types, textOf(node.type)));
    const properties = { ...defaultsOf(type.properties), ...asRecord(asRecord(node).properties) };
    const id = textOf(properties.descriptor_id);
    if (id === '') continue;
    const isPhysical =
      [node.type, type.derived_from].includes('tosca.nodes.nfv.PNF') || 'function_description' in properties;
    const name = textOf(properties.product_name ?? properties.name) || id;
    if (!isPhysical)
      files.warnings.add(`${name} is an ETSI VNFD, whose deployment units are not orchestrated`);
    const metadata = {
      ...asRecord(template.metadata),
      name,
      UUID: id,
      invariantUUID: textOf(properties.descriptor_invariant_id) || idFor(textOf(properties.provider), name),
      type: isPhysical ? 'PNF' : 'VF',
      description: template.description,
    };
    return serviceAround(metadata, { ...node, properties, requirements: [] });
  }
  return undefined;
}

/** Any other template of a vendor's is a VF that can be listed and described, but has nothing to build. */
export function serviceAroundForeign(
  files: PackageFiles,
  path: string,
  template: Fields,
  digest: string,
): Fields | undefined {
  const types = [...new Set(Object.values(nodesOf(template)).map(({ type }) => textOf(type)))];
  if (types.length === 0 || types.some((type) => type.startsWith('trunkline.'))) return undefined;
  const stated = asRecord(template.metadata);
  const { node_type: type, capabilities } = asRecord(
    asRecord(template.topology_template).substitution_mappings,
  );
  const name = [stated.name, stated.template_name, type].map(textOf).find(Boolean) ?? posix.parse(path).name;
  files.warnings.add(`The nodes of ${name} are not orchestrated: ${types.join(', ')}`);
  const metadata = {
    ...stated,
    name,
    UUID: idFor(name, 'vendor', digest),
    invariantUUID: idFor(name, 'vendor'),
    type: 'VF',
    description: template.description,
  };
  return serviceAround(metadata, { type, capabilities });
}

/** The manifest of ONAP's vendor software product, or for Heat templates without one, what it would say. */
export function heatManifestOf(files: PackageFiles): Fields | undefined {
  const path = files.find(HEAT_MANIFEST);
  if (path !== undefined) return files.yaml(path);
  const templates = files.paths.filter(
    (file) =>
      /^[^/]+\.ya?ml$/i.test(file) &&
      !/_volume\.ya?ml$/i.test(file) &&
      /^heat_template_version/m.test(files.text(file)),
  );
  const nested = templates.flatMap((file) =>
    referencesIn(files.yaml(file)).map(({ name }) => posix.basename(name)),
  );
  const data = templates.filter((file) => !nested.includes(file)).map((file) => ({ file, type: 'HEAT' }));
  return data.length > 0 ? { data } : undefined;
}

/** A manifest lists the modules, whose other files are named after them. */
export function serviceAroundHeat(manifest: Fields): Fields {
  const modules = asList(manifest.data)
    .map(asRecord)
    .filter(({ type }) => type === 'HEAT' || type === 'HELM')
    .map(({ file, isBase }) => ({
      file: textOf(file),
      isBase: asBoolean(isBase) ?? /base/i.test(textOf(file)),
    }))
    .toSorted((one, other) => Number(other.isBase) - Number(one.isBase));
  const [base] = modules;
  if (!base) throw invalidPackage(`${HEAT_MANIFEST} lists no file of the type HEAT or HELM`);
  const labelOf = (file: string): string => posix.basename(file).replace(/(\.tar)?\.\w+$/, '');
  const name = textOf(manifest.name) || labelOf(base.file);
  const artifacts = modules.map(({ file }, index): [string, Fields] => [
    labelOf(file),
    { file, properties: { initial_count: index === 0 ? 1 : 0 } },
  ]);
  return {
    metadata: { name, description: manifest.description },
    topology_template: {
      node_templates: { [name]: { type: 'trunkline.nodes.Vnf', artifacts: Object.fromEntries(artifacts) } },
    },
  };
}
