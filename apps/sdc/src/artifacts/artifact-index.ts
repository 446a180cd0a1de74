import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { type Archive, folderOf } from '@trunkline/archive';
import { own } from '@trunkline/runtime';
import {
  idFor,
  linkFolder,
  mangle,
  type ResourceModel,
  revisionOf,
  type ServiceModel,
  squeeze,
} from '@trunkline/tosca';

/** A file of a package, as the catalog lists it. */
export interface Artifact {
  path: string;
  uuid: string;
  name: string;
  type: string;
  group: 'DEPLOYMENT' | 'INFORMATIONAL';
  checksum: string;
  version: number;
  /** The resource instances that have it; none if it is the asset's own. */
  instances: string[];
  /** It is part of the instances' resource, so a service cannot change it. */
  isShared: boolean;
  /** Only one that was sent through the API has these. */
  label?: string;
  description?: string;
}

/** SDC encodes the hexadecimal text of the digest, not its bytes. */
export const checksumOf = (bytes: Buffer): string => Buffer.from(hash('md5', bytes)).toString('base64');

const FILED = /^Artifacts\/(?:(Resources\/[^/]+|[^/]+)\/)??(Deployment|Informational)\/([^/]+)\/./i;

type Found = Pick<Artifact, 'path' | 'type' | 'group'> & { folder?: string };

/** What lies in SDC's folders. */
function filedIn(files: Archive): Found[] {
  return [...files.keys()].flatMap((path): Found[] => {
    const [, folder, group, type] = FILED.exec(path) ?? [];
    if (type === undefined) return [];
    return [
      { path, folder, type, group: group?.toUpperCase() === 'DEPLOYMENT' ? 'DEPLOYMENT' : 'INFORMATIONAL' },
    ];
  });
}

/** A resource's templates and charts, where the author put them elsewhere. */
function looseIn(files: Archive, { heat, modules, asd }: ResourceModel): Found[] {
  const types = new Map<string, string>();
  const bundles = [
    ['HEAT', heat] as const,
    ...modules.flatMap((module) => [
      ['HEAT', module.heat] as const,
      ['HEAT_VOL', module.volumeHeat] as const,
    ]),
  ];
  for (const [type, bundle] of bundles) {
    if (!bundle) continue;
    for (const name of Object.keys(bundle.files)) types.set(posix.basename(name), 'HEAT_ARTIFACT');
    types.set(bundle.fileName, type).set(`${posix.parse(bundle.fileName).name}.env`, 'HEAT_ENV');
  }
  for (const { chart } of [...modules, ...(asd?.items ?? [])])
    if (chart && !chart.file.endsWith('Chart.yaml')) types.set(posix.basename(chart.file), 'HELM');
  return [...files.keys()].flatMap((path): Found[] => {
    const type = FILED.test(path) ? undefined : types.get(posix.basename(path));
    return type === undefined ? [] : [{ path, type, group: 'DEPLOYMENT' }];
  });
}

function describe(
  { path, type, group }: Found,
  files: Archive,
  instances: string[] = [],
  isShared = false,
): Artifact {
  const checksum = checksumOf(files.get(path) ?? Buffer.alloc(0));
  return {
    path,
    type,
    group,
    checksum,
    instances,
    isShared,
    name: posix.basename(path),
    uuid: idFor(path, checksum),
    version: 1,
  };
}

export const indexDraft = (files: Archive): Artifact[] =>
  filedIn(files).map((found) => describe(found, files));

export const indexResource = (resource: ResourceModel, files: Archive): Artifact[] =>
  [...filedIn(files), ...looseIn(files, resource)].map((found) => describe(found, files));

export function indexService({ resources }: ServiceModel, files: Archive): Artifact[] {
  const { links } = revisionOf(files);
  const unlinked = resources.filter(({ instanceName }) => !own(links, instanceName));
  const linkFolders = Object.values(links).map((link) => `${linkFolder(link)}/`);
  const authored = new Map(
    [...files].filter(([path]) => !linkFolders.some((folder) => path.startsWith(folder))),
  );

  const filed = filedIn(authored).flatMap((found) => {
    const { folder } = found;
    if (folder === undefined) return [describe(found, files)];
    const isShared = !folder.includes('/');
    const owners = isShared ? usersOf(folder, unlinked) : instancesAt(posix.basename(folder), resources);
    return owners.length > 0
      ? [
          describe(
            found,
            files,
            owners.map(({ instanceName }) => instanceName),
            isShared,
          ),
        ]
      : [];
  });
  const ofNodes = resources.flatMap((resource) => {
    const instances = [resource.instanceName];
    const link = own(links, resource.instanceName);
    if (!link) return looseIn(authored, resource).map((found) => describe(found, files, instances));
    const folder = linkFolder(link);
    return indexResource(resource, folderOf(files, folder)).map((artifact) => ({
      ...artifact,
      path: `${folder}/${artifact.path}`,
      instances,
      isShared: true,
    }));
  });
  return [...filed, ...ofNodes];
}

/** A resource's folder is its name, or its TOSCA type that ends in its name, with the version. */
const usersOf = (folder: string, resources: ResourceModel[]): ResourceModel[] =>
  resources.filter(({ name, version }) => {
    const stem = folder.slice(0, -`_v${version}`.length).replace(/^org\.openecomp\.resource\.\w+\./, '');
    return folder.endsWith(`_v${version}`) && squeeze(stem) === squeeze(name);
  });

function instancesAt(folder: string, resources: ResourceModel[]): ResourceModel[] {
  const exact = resources.filter(({ instanceName }) => instanceFolder(instanceName) === folder);
  return exact.length > 0
    ? exact
    : resources.filter(({ instanceName }) => squeeze(instanceName) === squeeze(folder));
}

export const instanceFolder = (instanceName: string): string => mangle(instanceName).replace(/[/\\]/g, '');

/** Keeps what only the API knows of each file, and counts its versions. */
export function carryOver(artifacts: Artifact[], before: Artifact[]): Artifact[] {
  return artifacts.map((artifact) => {
    const earlier = before.find(({ path }) => path === artifact.path);
    if (!earlier) return artifact;
    const { label, description, version, checksum } = earlier;
    return { ...artifact, label, description, version: version + Number(checksum !== artifact.checksum) };
  });
}
