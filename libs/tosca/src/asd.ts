import { posix } from 'node:path';
import { asList, asNumber, asRecord, type Fields } from '@trunkline/runtime';
import type { AsdModel, ClusterCapabilities, DeploymentItem, ExternalPoint } from './model';
import { isChartPath, type PackageCharts } from './package-charts';
import { invalidPackage, type PackageFiles } from './package-files';
import { textOf } from './topology';

export function asdNodeOf(template: Fields): Fields | undefined {
  return Object.values(asRecord(asRecord(template.topology_template).node_templates))
    .map(asRecord)
    .find(({ type }) => type === 'tosca.nodes.asd');
}

/** Descriptors write `ext_cpds` where the specification writes `extCpds`, so keys are read without case and `_`. */
const loosely = (value: unknown): Fields =>
  Object.fromEntries(
    Object.entries(asRecord(value)).map(([key, field]) => [key.toLowerCase().replaceAll('_', ''), field]),
  );

const textsOf = (value: unknown): string[] => asList(value).map(textOf).filter(Boolean);

export function readAsd(files: PackageFiles, charts: PackageCharts, path: string, node: Fields): AsdModel {
  const properties = loosely(node.properties);
  const need = (name: string): string => {
    const text = textOf(properties[name.replaceAll('_', '')]);
    if (text === '') throw invalidPackage(`${path}: the ASD has no ${name}`);
    return text;
  };
  const items = Object.entries(asRecord(node.artifacts))
    .map(([name, artifact]) => readItem(files, charts, path, name, asRecord(artifact)))
    .toSorted((one, other) => one.order - other.order)
    .map(({ item }) => item);
  if (items.length === 0)
    throw invalidPackage(`${path}: the ASD has no deployment items among its artifacts`);
  const twin = items.find(({ id }, index) => items.findIndex((other) => other.id === id) < index);
  if (twin) throw invalidPackage(`${path}: two deployment items have the itemId ${twin.id}`);

  return {
    descriptorId: need('descriptor_id'),
    invariantId: textOf(properties.descriptorinvariantid) || need('descriptor_id'),
    version: textOf(properties.descriptorversion) || '1.0',
    schemaVersion: textOf(properties.schemaversion),
    provider: textOf(properties.provider),
    applicationName: need('application_name'),
    applicationVersion: textOf(properties.applicationversion),
    infoName: textOf(properties.applicationinfoname) || undefined,
    infoDescription: textOf(properties.infodescription ?? properties.functiondescription) || undefined,
    items,
    externalPoints: asList(properties.extcpds).map(loosely).map(readExternalPoint),
    capabilities: readCapabilities(loosely(asList(properties.enhancedclustercapabilities)[0])),
  };
}

function readItem(
  files: PackageFiles,
  charts: PackageCharts,
  path: string,
  name: string,
  artifact: Fields,
): { order: number; item: DeploymentItem } {
  const properties = loosely(artifact.properties);
  const file = textOf(artifact.file).replace(/^\//, '');
  const kind = textOf(properties.artifacttype) || 'helm_chart';
  const found =
    files.find(file, 'Chart.yaml') ??
    files.find(file) ??
    files.find(posix.dirname(path), file) ??
    // SDC moves a VF's artifacts when it exports a service.
    files.paths.find((each) => each.endsWith(`/HELM/${posix.basename(file)}`));
  const isChart = kind === 'helm_chart' && found !== undefined && isChartPath(found);
  if (!isChart) {
    const cause =
      kind === 'helm_chart' ? `its chart ${file} is not in the package` : `it is a ${kind}, not a Helm chart`;
    files.warnings.add(`The deployment item ${name} cannot be installed: ${cause}`);
  }
  return {
    order: asNumber(properties.deploymentorder) ?? Number.MIN_SAFE_INTEGER,
    item: {
      id: textOf(properties.itemid) || name,
      name,
      lifecycleParameters: textsOf(properties.lifecycleparameters),
      chart: isChart ? charts.take(found) : undefined,
    },
  };
}

function readExternalPoint(point: Fields): ExternalPoint {
  const mappings = loosely(point.inputparammappings);
  return {
    id: textOf(point.id),
    description: textOf(point.description),
    virtualLinks: textsOf(point.virtuallinkrequirement),
    interfaceRequirements: asRecord(point.networkinterfacerealizationrequirements),
    resourceMapping: textOf(point.resourcemapping) || undefined,
    mappings: {
      loadbalancerIP: textsOf(mappings.loadbalancerip),
      externalIPs: textsOf(mappings.externalips),
      nadNames: textsOf(mappings.nadnames),
      nadNamespace: textsOf(mappings.nadnamespace),
    },
  };
}

function readCapabilities(wanted: Fields): ClusterCapabilities {
  return {
    minKernelVersion: textOf(wanted.minkernelversion) || undefined,
    requiredKernelModules: textsOf(wanted.requiredkernelmodules),
    conflictingKernelModules: textsOf(wanted.conflictingkernelmodules),
    requiredCustomResources: asList(wanted.requiredcustomresources)
      .map(loosely)
      .map(({ kind, apiversion }) => ({ kind: textOf(kind), apiVersion: textOf(apiversion) })),
    clusterLabels: textsOf(wanted.clusterlabels),
    requiredPlugins: asList(wanted.requiredplugin)
      .map(loosely)
      .map(({ name, version }) => ({ name: textOf(name), version: textOf(version) })),
  };
}
