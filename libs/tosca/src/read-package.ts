import { type Archive, digestOf, readArchive } from '@trunkline/archive';
import { asRecord, findCycle } from '@trunkline/runtime';
import { asdNodeOf, readAsd } from './asd';
import type { ServiceModel } from './model';
import { PackageCharts } from './package-charts';
import { invalidPackage, PackageFiles } from './package-files';
import { PlainService } from './plain-service';
import { readSdcService } from './sdc-csar';
import { serviceOfAsd, serviceOfChart } from './wrapped-service';

const META = 'TOSCA-Metadata/TOSCA.meta';
const MAX_IDENTIFIER = 200;
const MAX_INITIAL_COUNT = 100;

export interface ServicePackage {
  model: ServiceModel;
  /** The same for the same files, however they were zipped. */
  digest: string;
  /** The files of each Helm chart, by its `ChartModel.file`. */
  charts: ReadonlyMap<string, Archive>;
}

/**
 * Reads a service from a CSAR that SDC exported, or from an archive with one TOSCA file beside its templates.
 * An ASD package or a Helm chart becomes a service with that one VNF.
 */
export async function readPackage(zip: Buffer): Promise<ServicePackage> {
  const archive = await readArchive(zip);
  const digest = digestOf(archive);
  const files = new PackageFiles(archive);
  const bareChart = files.find(META) === undefined ? files.find('Chart.yaml') : undefined;
  const isBare = bareChart !== undefined && toscaFilesOf(files).length === 0;
  const path = isBare ? bareChart : entryOf(files);
  const charts = await PackageCharts.open(archive, files, isBare ? [] : files.paths);
  const service = isBare
    ? serviceOfChart(charts.take(path), digest)
    : readService(files, charts, path, digest);
  check(path, service);
  const warnings = [...files.warnings, ...warningsAbout(service)];
  return { digest, charts: charts.taken, model: { ...service, warnings } };
}

function readService(
  files: PackageFiles,
  charts: PackageCharts,
  path: string,
  digest: string,
): Omit<ServiceModel, 'warnings'> {
  const text = files.text(path);
  const template = files.yaml(path, undefined, text);
  const asd = asdNodeOf(template);
  if (asd) return serviceOfAsd(readAsd(files, charts, path, asd), asRecord(template.metadata));

  const nodes = Object.values(asRecord(asRecord(template.topology_template).node_templates)).map(asRecord);
  const fromSdc =
    asRecord(template.metadata).type !== undefined ||
    nodes.some((node) => 'customizationUUID' in asRecord(node.metadata));
  return fromSdc
    ? readSdcService(files, charts, path, template)
    : new PlainService(files, charts, path, files.yaml(path, { strict: true }, text), digest).read();
}

const toscaFilesOf = (files: PackageFiles): string[] =>
  files.paths.filter(
    (path) =>
      /^[^/]+\.ya?ml$/i.test(path) && /^[ {]*["']?tosca_definitions_version["']? *:/m.test(files.text(path)),
  );

function entryOf(files: PackageFiles): string {
  const meta = files.find(META);
  if (meta !== undefined) {
    const entry = /^[ \t]*Entry-Definitions[ \t]*:(.+)$/im.exec(files.text(meta))?.[1]?.trim();
    if (!entry) throw invalidPackage(`${META} has no Entry-Definitions line`);
    const path = files.find(entry.replace(/^\//, ''));
    if (path === undefined) throw invalidPackage(`${META} names ${entry}, which is not in the package`);
    return path;
  }
  const candidates = toscaFilesOf(files);
  const [only, other] = candidates;
  if (only !== undefined && other === undefined) return only;
  throw invalidPackage(
    only === undefined
      ? `The package has no ${META}, and no YAML file with a tosca_definitions_version at its top level, nor a Chart.yaml`
      : `The package has no ${META} to say which of ${candidates.join(', ')} is the service`,
  );
}

function check(path: string, service: Omit<ServiceModel, 'warnings'>): void {
  const parts = [service, ...service.resources, ...service.resources.flatMap(({ modules }) => modules)];
  const long = parts
    .flatMap(({ uuid, invariantUuid, name }) => [uuid, invariantUuid, name])
    .find((text) => text.length > MAX_IDENTIFIER);
  if (long)
    throw invalidPackage(`${path}: "${long.slice(0, 40)}..." is longer than ${MAX_IDENTIFIER} characters`);

  for (const { name, initialCount } of service.resources.flatMap(({ modules }) => modules)) {
    if (!Number.isInteger(initialCount) || initialCount < 0 || initialCount > MAX_INITIAL_COUNT) {
      throw invalidPackage(
        `${path}: initial_count of ${name} must be a whole number from 0 to ${MAX_INITIAL_COUNT}`,
      );
    }
  }

  const built = service.resources.filter(({ kind }) => kind === 'vnf' || kind === 'network');
  const cycle = findCycle(new Map(built.map(({ instanceName, requires }) => [instanceName, requires])));
  if (cycle) throw invalidPackage(`${path}: the nodes form a dependency cycle: ${cycle.join(' -> ')}`);
}

function warningsAbout({ resources }: Pick<ServiceModel, 'resources'>): string[] {
  return resources.flatMap(({ instanceName, kind, type, modules }) => [
    ...(kind === 'pnf' || kind === 'other'
      ? [`${instanceName} is a ${type}, which is not orchestrated`]
      : []),
    ...modules.flatMap(({ name, heat, chart, hasVolumeGroup, volumeHeat }) => [
      ...((heat ?? chart)
        ? []
        : [`The module ${name} has no Heat template in the package, so creating it will fail`]),
      ...(hasVolumeGroup && !volumeHeat
        ? [`The volume group of ${name} has no Heat template in the package`]
        : []),
    ]),
  ]);
}
