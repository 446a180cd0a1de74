import { posix } from 'node:path';
import { asBoolean, asNumber, asRecord, type Fields } from '@trunkline/runtime';
import { readHeatBundle } from './heat-bundle';
import type { HeatBundle, ModuleModel, ResourceModel, ServiceModel } from './model';
import { invalidPackage, type PackageFiles } from './package-files';
import { readInputs, requiredNodes, textOf } from './topology';

const KINDS = new Map<string, ResourceModel['kind']>([
  ['VF', 'vnf'],
  ['VL', 'network'],
  ['PNF', 'pnf'],
]);

/** SDC mangles names into folder and group names, differently from one release to the next. */
const squeeze = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const mangle = (name: string): string => name.toLowerCase().replace(/[ .-]/g, '');

/** Reads the service template of a package that SDC exported. */
export function readSdcService(
  files: PackageFiles,
  path: string,
  template: Fields,
): Omit<ServiceModel, 'warnings'> {
  const metadata = asRecord(template.metadata);
  const topology = asRecord(template.topology_template);
  const type = textOf(metadata.type);
  if (type !== '' && type.toLowerCase() !== 'service') {
    throw invalidPackage(`${path} describes a ${type} resource; only service packages can be onboarded`);
  }

  const nodes = Object.entries(asRecord(topology.node_templates));
  const resources = nodes.map(([name, node]) => readResource(path, name, asRecord(node)));
  for (const [key, raw] of Object.entries(asRecord(topology.groups))) {
    const group = asRecord(raw);
    if (group.type !== 'org.openecomp.groups.VfModule') continue;
    const prefix = key.split('..')[0] ?? '';
    const vnfs = resources.filter(({ kind }) => kind === 'vnf');
    const vnf =
      vnfs.find(({ instanceName }) => mangle(instanceName) === prefix) ??
      vnfs.find(({ instanceName }) => squeeze(instanceName) === squeeze(prefix));
    if (!vnf) throw invalidPackage(`${path}: the module ${key} belongs to no VF of the service`);
    const artifacts = new VfArtifacts(
      files,
      vnf,
      textOf(asRecord(asRecord(topology.node_templates)[vnf.instanceName]).type),
      prefix,
    );
    vnf.modules.push(readModule(path, key, group, artifacts));
  }
  for (const resource of resources) {
    resource.modules.sort((one, other) => Number(other.isBase) - Number(one.isBase));
    resource.requires = resource.requires.filter((name) => nodes.some(([other]) => other === name));
  }
  for (const chart of files.paths.filter((file) => /^Artifacts\/Resources\/.*\.tgz$/.test(file))) {
    files.warnings.add(`The Helm chart ${posix.basename(chart)} is not deployed; only Heat templates are`);
  }

  const need = reader(`${path}: metadata`, metadata);
  return {
    uuid: need('UUID'),
    invariantUuid: need('invariantUUID'),
    name: need('name'),
    description: textOf(metadata.description),
    category: textOf(metadata.category),
    instantiationType: textOf(metadata.instantiationType),
    serviceType: textOf(metadata.serviceType),
    serviceRole: textOf(metadata.serviceRole),
    inputs: readInputs(topology),
    resources,
  };
}

function reader(place: string, fields: Fields): (name: string) => string {
  return (name) => {
    const text = textOf(fields[name]);
    if (text === '') throw invalidPackage(`${place} has no ${name}`);
    return text;
  };
}

function readResource(path: string, instanceName: string, node: Fields): ResourceModel {
  const metadata = asRecord(node.metadata);
  const need = reader(`${path}: the metadata of ${instanceName}`, metadata);
  const type = need('type');
  return {
    instanceName,
    type,
    kind: KINDS.get(type) ?? 'other',
    uuid: need('UUID'),
    invariantUuid: need('invariantUUID'),
    customizationUuid: need('customizationUUID'),
    name: need('name'),
    version: textOf(metadata.version) || '1.0',
    category: textOf(metadata.category),
    subcategory: textOf(metadata.subcategory),
    properties: asRecord(node.properties),
    requires: requiredNodes(node),
    modules: [],
  };
}

function readModule(path: string, key: string, group: Fields, artifacts: VfArtifacts): ModuleModel {
  const metadata = asRecord(group.metadata);
  const properties = asRecord(group.properties);
  const need = reader(`${path}: the metadata of ${key}`, metadata);
  const name = need('vfModuleModelName');
  // The label can be edited in SDC; the middle of the model's name stays the template's file name.
  const stem = name.split('..')[1] ?? textOf(properties.vf_module_label);
  const isBase = asBoolean(properties.isBase) ?? textOf(properties.vf_module_type).toLowerCase() === 'base';
  const hasVolumeGroup = asBoolean(properties.volume_group) ?? false;
  const counts = [properties.initial_count, properties.min_vf_module_instances].map(
    (count) => asNumber(count) ?? 0,
  );
  return {
    name,
    uuid: need('vfModuleModelUUID'),
    invariantUuid: need('vfModuleModelInvariantUUID'),
    customizationUuid: need('vfModuleModelCustomizationUUID'),
    version: textOf(metadata.vfModuleModelVersion) || '1',
    label: textOf(properties.vf_module_label) || stem,
    isBase,
    initialCount: isBase ? 1 : Math.max(...counts),
    maxCount: asNumber(properties.max_vf_module_instances),
    hasVolumeGroup,
    heat: artifacts.bundle('HEAT', stem),
    volumeHeat: hasVolumeGroup ? artifacts.bundle('HEAT_VOL', `${stem}_volume`) : undefined,
  };
}

/** A package names a module's artifacts only by catalog ids that it does not hold, so they are found by file name. */
class VfArtifacts {
  private readonly paths: string[];

  constructor(
    private readonly files: PackageFiles,
    vnf: ResourceModel,
    toscaType: string,
    instanceFolder: string,
  ) {
    const inFolder = (...folders: string[]): string[] =>
      files.paths.filter((path) =>
        folders.some((folder) => path.toLowerCase().startsWith(`artifacts/${folder.toLowerCase()}/`)),
      );
    // The instance's own artifacts come first: they override the resource's.
    this.paths = [
      ...inFolder(`Resources/${instanceFolder}`),
      ...inFolder(`${toscaType}_v${vnf.version}`, `${vnf.name}_v${vnf.version}`),
    ];
  }

  bundle(type: string, stem: string): HeatBundle | undefined {
    const named = (folder: string): string | undefined => {
      const candidates = this.paths.filter((path) => path.includes(`/${folder}/`));
      return (
        candidates.find((path) => posix.parse(path).name === stem) ??
        candidates.find((path) => squeeze(posix.parse(path).name) === squeeze(stem))
      );
    };
    const template = named(type);
    if (template === undefined) return undefined;
    const locate = (reference: string) =>
      this.paths.find((path) => posix.basename(path) === posix.basename(reference));
    return readHeatBundle(this.files, template, named('HEAT_ENV'), locate);
  }
}
