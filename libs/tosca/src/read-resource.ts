import { type Archive, digestOf } from '@trunkline/archive';
import { asRecord, type Fields, own } from '@trunkline/runtime';
import { asdNodeOf } from './asd';
import { evaluateAll } from './functions';
import type { ResourceModel } from './model';
import { PackageCharts } from './package-charts';
import { entryOf, hasTosca, HEAT_MANIFEST } from './package-entry';
import { invalidPackage, PackageFiles } from './package-files';
import { ABSTRACT, PlainService } from './plain-service';
import { authoredPart, revisionOf } from './revision';
import { readSdcService } from './sdc-csar';
import { checkService, readServiceContent, type ServiceContent } from './service-content';
import { nodesOf, textOf } from './topology';
import {
  etsiFunctionIn,
  heatManifestOf,
  serviceAroundForeign,
  serviceAroundHeat,
  serviceAroundSdcResource,
} from './vendor-templates';

export interface ResourcePackage {
  resource: ResourceModel;
  /** The node that describes it, with the template's metadata among its own. */
  node: Fields;
  description: string;
  charts: ReadonlyMap<string, Archive>;
  warnings: string[];
}

/**
 * Reads one resource: SDC's export of it, an ETSI or ASD descriptor, a Helm chart, Heat templates with their manifest,
 * or a hand-written service of one node. `within` is the service that holds these files, whose limits they share.
 */
export async function readResourceFiles(
  archive: Archive,
  within?: { files: PackageFiles; folder: string },
): Promise<ResourcePackage> {
  const authored = authoredPart(archive);
  const files = new PackageFiles(authored, within?.files);
  if (files.paths.length === 0) throw invalidPackage(`${within?.folder ?? 'The package'} holds no files`);
  const { service, template, charts } = await readAsService(authored, files);
  const [only, other] = service.resources;
  if (!only || other || service.interactions || only.type === ABSTRACT)
    throw invalidPackage(`A resource package must describe one concrete node; ${service.name} is a service`);

  const node = asdNodeOf(template) ?? own(nodesOf(template), only.instanceName) ?? {};
  const isHandWritten = textOf(node.type).startsWith('trunkline.');
  const { uuid, invariantUuid, name, version = '' } = service;
  const properties = evaluateAll(only.properties, {
    input: (input) => own(service.inputs, input)?.default,
    attribute: () => undefined,
  });
  const resource = {
    ...only,
    ...(isHandWritten && { uuid, invariantUuid, name, version }),
    ...revisionOf(archive).identity,
    properties,
  };
  return {
    resource,
    node: { ...node, metadata: { ...asRecord(template.metadata), ...asRecord(node.metadata) } },
    description: service.description,
    charts,
    warnings: [...files.warnings],
  };
}

async function readAsService(archive: Archive, files: PackageFiles): Promise<ServiceContent> {
  const digest = digestOf(archive);
  if (!hasTosca(files)) {
    const manifest = heatManifestOf(files);
    if (manifest === undefined) return readServiceContent(archive, files, digest);
    const template = serviceAroundHeat(manifest);
    const charts = await PackageCharts.open(archive, files, files.paths);
    const service = new PlainService(files, charts, HEAT_MANIFEST, template, digest).read();
    checkService(HEAT_MANIFEST, service);
    return { service, template, charts: charts.taken };
  }

  const path = entryOf(files);
  const written = files.yaml(path);
  const type = textOf(asRecord(written.metadata).type).toLowerCase();
  if (type === 'service')
    throw invalidPackage(`${path} describes a service; onboard it as a service package`);
  const template = asdNodeOf(written)
    ? undefined
    : type === ''
      ? (etsiFunctionIn(files, written) ?? serviceAroundForeign(files, path, written, digest))
      : serviceAroundSdcResource(written);
  if (!template) return readServiceContent(archive, files, digest);
  const charts = await PackageCharts.open(archive, files, files.paths);
  const service = readSdcService(files, charts, path, template);
  checkService(path, service);
  return { service, template, charts: charts.taken };
}
