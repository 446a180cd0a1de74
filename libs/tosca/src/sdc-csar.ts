import { posix } from 'node:path';
import { asBoolean, asNumber, asRecord, type Fields } from '@trunkline/runtime';
import { asdNodeOf, readAsd } from './asd';
import { readHeatBundle } from './heat-bundle';
import type { AsdModel, ChartModel, HeatBundle, ModuleModel, ResourceModel, ServiceModel } from './model';
import { isChartPath, type PackageCharts } from './package-charts';
import { invalidPackage, type PackageFiles } from './package-files';
import { readInputs, requiredNodes, textOf } from './topology';

const KINDS = new Map<string, ResourceModel['kind']>([
  ['VF', 'vnf'],
  ['VL', 'network'],
  ['PNF', 'pnf'],
]);

/** SDC mangles names into folder and group names, differently from one release to the next. */
export const squeeze = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
export const mangle = (name: string): string => name.toLowerCase().replace(/[ .-]/g, '');

/** Reads the service template of a package that SDC exported. */
export function readSdcService(
  files: PackageFiles,
  charts: PackageCharts,
  path: string,
  template: Fields,
): Omit<ServiceModel, 'warnings'> {
  const metadata = asRecord(template.metadata);
  const topology = asRecord(template.topology_template);
  const type = textOf(metadata.type);
  if (type !== '' && type.toLowerCase() !== 'service') {
    throw invalidPackage(`${path} describes a ${type} resource; onboard it as a resource package`);
  }

  const nodes = Object.entries(asRecord(topology.node_templates));
  const resources = nodes.map(([name, node]) => readResource(path, name, asRecord(node)));
  const descriptors = descriptorsIn(files, charts);
  for (const resource of resources) resource.asd = descriptors.get(resource.uuid);
  for (const [key, raw] of Object.entries(asRecord(topology.groups))) {
    const group = asRecord(raw);
    if (group.type !== 'org.openecomp.groups.VfModule') continue;
    const prefix = key.split('..')[0] ?? '';
    const vnfs = resources.filter(({ kind }) => kind === 'vnf');
    const vnf =
      vnfs.find(({ instanceName }) => mangle(instanceName) === prefix) ??
      vnfs.find(({ instanceName }) => squeeze(instanceName) === squeeze(prefix));
    if (!vnf) throw invalidPackage(`${path}: the module ${key} belongs to no VF of the service`);
    if (vnf.asd) continue;
    const artifacts = new VfArtifacts(
      files,
      charts,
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
  const used = new Set([...charts.taken.keys()].map((file) => posix.basename(file)));
  for (const file of files.paths.filter(
    (each) => each.startsWith('Artifacts/Resources/') && isChartPath(each),
  )) {
    const name = posix.basename(file);
    if (!used.has(name)) files.warnings.add(`The Helm chart ${name} is not deployed: no module can use it`);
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

/** The descriptors of the VFs that were made from ASD packages, by the VF's UUID. */
function descriptorsIn(files: PackageFiles, charts: PackageCharts): Map<string, AsdModel> {
  if (!files.paths.some((path) => path.includes('/HELM/'))) return new Map();
  return new Map(
    files.paths
      .filter((path) => /^Definitions\/resource-.*-template\.yml$/.test(path))
      .flatMap((path) => {
        const template = files.yaml(path);
        const node = asdNodeOf(template);
        return node
          ? [[textOf(asRecord(template.metadata).UUID), readAsd(files, charts, path, node)] as const]
          : [];
      }),
  );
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
    chart: artifacts.chart(stem, isBase),
  };
}

/** A package names a module's artifacts only by catalog ids that it does not hold, so they are found by file name. */
class VfArtifacts {
  private readonly paths: string[];

  constructor(
    private readonly files: PackageFiles,
    private readonly charts: PackageCharts,
    vnf: ResourceModel,
    toscaType: string,
    instanceFolder: string,
  ) {
    const isAlone = !files.paths.some((path) => path.startsWith('Definitions/service-'));
    const inFolder = (...folders: string[]): string[] =>
      files.paths.filter((path) =>
        folders.some((folder) => path.toLowerCase().startsWith(`artifacts/${folder.toLowerCase()}/`)),
      );
    // The instance's own artifacts come first: they override the resource's.
    this.paths = [
      ...inFolder(`Resources/${instanceFolder}`),
      ...inFolder(`${toscaType}_v${vnf.version}`, `${vnf.name}_v${vnf.version}`),
      // In a resource's own package they have no folder above them.
      ...(isAlone ? inFolder('Deployment') : []),
    ];
  }

  /** A chart is named after its module. The base module also takes the only chart of a VF, whatever its name. */
  chart(stem: string, isBase: boolean): ChartModel | undefined {
    const candidates = this.paths.filter(
      (path) => /\/(HELM|CLOUD_TECHNOLOGY_SPECIFIC_ARTIFACT)\//.test(path) && isChartPath(path),
    );
    const stemOf = (path: string): string =>
      squeeze(posix.basename(path).replace(/(_cloudtech_k8s_charts)?\.(tgz|tar\.gz)$/i, ''));
    const [only, other] = new Set(candidates.map(stemOf));
    const isOrphan = !this.paths.some(
      (path) => /\/HEAT\//.test(path) && squeeze(posix.parse(path).name) === only,
    );
    const path =
      candidates.find((each) => stemOf(each) === squeeze(stem)) ??
      (isBase && other === undefined && isOrphan
        ? candidates.find((each) => !each.includes('/HELM/'))
        : undefined);
    return path === undefined ? undefined : this.charts.takeOrWarn(path);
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
