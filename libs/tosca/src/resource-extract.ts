import type { Archive } from '@trunkline/archive';
import { asRecord } from '@trunkline/runtime';
import { asdNodeOf } from './asd';
import type { ResourceModel } from './model';
import { bareChartOf, entryOf, META } from './package-entry';
import { PackageFiles } from './package-files';
import { authoredPart } from './revision';
import { mangle } from './sdc-csar';
import { nodesOf, textOf } from './topology';

/** A resource's own package, from that of a service that uses it. A hand-written service's nodes have none. */
export function resourceCutFrom(service: Archive, resource: ResourceModel): Archive | undefined {
  const archive = authoredPart(service);
  const files = new PackageFiles(archive);
  if (bareChartOf(files)) return archive;
  const template = files.yaml(entryOf(files));
  if (asdNodeOf(template)) return archive;

  const entry = files.paths.find(
    (path) =>
      /^Definitions\/resource-.*-template\.yml$/.test(path) &&
      archive.get(path)?.includes(resource.uuid) &&
      asRecord(files.yaml(path).metadata).UUID === resource.uuid,
  );
  if (entry === undefined) return undefined;
  const type = textOf(nodesOf(template)[resource.instanceName]?.type);
  // The instance's folder holds the environment files, and comes last so that it wins.
  const folders = [type, resource.name]
    .map((name) => `${name}_v${resource.version}`)
    .concat(`Resources/${mangle(resource.instanceName)}`)
    .map((folder) => `Artifacts/${folder}/`.toLowerCase());
  const artifacts = folders.flatMap((folder) =>
    [...archive]
      .filter(([path]) => path.toLowerCase().startsWith(folder) && !path.includes('/VF_MODULES_METADATA/'))
      .map(([path, content]): [string, Buffer] => [`Artifacts/${path.slice(folder.length)}`, content]),
  );
  const meta = `TOSCA-Meta-File-Version: 1.0\nCSAR-Version: 1.1\nCreated-By: Trunkline\nEntry-Definitions: ${entry}\n`;
  return new Map([
    ...artifacts,
    ...[...archive].filter(([path]) => /^(csar\.meta$|Definitions\/(?!service-))/.test(path)),
    [META, Buffer.from(meta)],
  ]);
}
