import type { Archive } from '@trunkline/archive';
import { asRecord, type Fields } from '@trunkline/runtime';
import type { ModelIdentity } from './model';
import { invalidPackage, PackageFiles } from './package-files';
import { textOf } from './topology';

// What the catalog changes in a package is recorded beside the author's files, which stay as they were written.

const REVISION = 'trunkline.json';
const LINKED = 'Linked/';

/** A resource of the catalog that takes the place of a node. Its files are in `linkFolder`. */
export interface Link extends ModelIdentity {
  version: string;
}

export interface Revision {
  /** Replaces the identity that the template states. */
  identity?: ModelIdentity;
  /** By the node's name. */
  links: Record<string, Link>;
}

export const linkFolder = ({ uuid }: Link): string => LINKED + encodeURIComponent(uuid);

export function revisionOf(archive: Archive): Revision {
  if (!archive.has(REVISION)) return { links: {} };
  const { identity, links } = new PackageFiles(archive).yaml(REVISION);
  return {
    identity: identity === undefined ? undefined : identityIn(asRecord(identity), 'identity'),
    links: Object.fromEntries(
      Object.entries(asRecord(links)).map(([name, link]) => [
        name,
        {
          ...identityIn(asRecord(link), `the link ${name}`),
          version: textOf(asRecord(link).version) || '1.0',
        },
      ]),
    ),
  };
}

function identityIn(fields: Fields, place: string): ModelIdentity {
  const need = (key: string): string => {
    if (textOf(fields[key]) === '') throw invalidPackage(`${REVISION}: ${place} has no ${key}`);
    return textOf(fields[key]);
  };
  return { uuid: need('uuid'), invariantUuid: need('invariantUuid'), name: need('name') };
}

/** The files that the author wrote. */
export function authoredPart(archive: Archive): Archive {
  if (!archive.has(REVISION)) return archive;
  return new Map([...archive].filter(([path]) => path !== REVISION && !path.startsWith(LINKED)));
}

export interface RevisionChange {
  identity?: ModelIdentity;
  link?: { nodes: string[]; resource: Link; files: Archive };
}

export function revise(archive: Archive, { identity, link }: RevisionChange): Archive {
  const revision = revisionOf(archive);
  const files = new Map(archive);
  if (identity)
    revision.identity = { uuid: identity.uuid, invariantUuid: identity.invariantUuid, name: identity.name };
  if (link) {
    const { uuid, invariantUuid, name, version } = link.resource;
    const added = link.nodes.map((node): [string, Link] => [node, { uuid, invariantUuid, name, version }]);
    revision.links = { ...revision.links, ...Object.fromEntries(added) };
    for (const [path, content] of authoredPart(link.files))
      files.set(`${linkFolder(link.resource)}/${path}`, content);
    const used = Object.values(revision.links).map((each) => `${linkFolder(each)}/`);
    for (const path of files.keys())
      if (path.startsWith(LINKED) && !used.some((folder) => path.startsWith(folder))) files.delete(path);
  }
  files.set(REVISION, Buffer.from(`${JSON.stringify(revision, undefined, 2)}\n`));
  return new Map([...files].sort(([one], [other]) => (one < other ? -1 : 1)));
}
