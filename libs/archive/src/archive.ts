import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { UnreadableInput } from '@trunkline/runtime';

/** The files of a package by their forward-slash paths, in path order. */
export type Archive = ReadonlyMap<string, Buffer>;

export const MAX_ENTRIES = 5000;
export const MAX_UNPACKED_BYTES = 128 * 2 ** 20;
const MAX_PATH_BYTES = 1000;

/** An entry's name as a path that stays inside the package. */
export function safePath(name: string): string {
  if (Buffer.byteLength(name) > MAX_PATH_BYTES)
    throw new UnreadableInput(`An entry's path is longer than ${MAX_PATH_BYTES} bytes`);
  const path = posix.normalize(name.normalize().replaceAll('\\', '/').replace(/^\/+/, ''));
  if (`${path}/`.startsWith('../') || path.includes('\0')) {
    throw new UnreadableInput(`The entry ${JSON.stringify(name)} points outside the package`);
  }
  return path;
}

/** The files beneath a folder, as an archive of their own. */
export function folderOf(archive: Archive, folder: string): Archive {
  const prefix = folder === '' || folder === '.' ? '' : `${folder}/`;
  return new Map(
    [...archive].flatMap(([path, content]) =>
      path.startsWith(prefix) ? [[path.slice(prefix.length), content] as const] : [],
    ),
  );
}

/** What file managers, editors and version control leave behind. */
export const isLitter = (path: string): boolean =>
  /(^|\/)(__MACOSX|\.git|\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)(\/|$)/i.test(path);

/** Sorts the files, and removes the top folders that zipping a folder puts around all of them. */
export function toArchive(files: [path: string, content: Buffer][]): Archive {
  const top = files[0]?.[0].match(/^[^/]+\//)?.[0];
  if (top && files.every(([path]) => path.startsWith(top))) {
    return toArchive(files.map(([path, content]) => [path.slice(top.length), content]));
  }
  return new Map(files.toSorted(([one], [other]) => (one < other ? -1 : 1)));
}

/** Identifies the content, however and whenever it was zipped. */
export function digestOf(archive: Archive): string {
  return hash(
    'sha256',
    JSON.stringify([...archive].map(([path, content]) => [path, hash('sha256', content)])),
  );
}
