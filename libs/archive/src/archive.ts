import { hash } from 'node:crypto';

/** The files of a package by their forward-slash paths, in path order. */
export type Archive = ReadonlyMap<string, Buffer>;

export const MAX_ENTRIES = 5000;
export const MAX_UNPACKED_BYTES = 128 * 2 ** 20;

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
