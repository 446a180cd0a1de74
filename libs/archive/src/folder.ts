import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DomainError, MEBIBYTE } from '@trunkline/runtime';
import { isLitter, MAX_ENTRIES, MAX_UNPACKED_BYTES } from './archive';
import { writeZip } from './zip';

/** A package on disk as a zip: a file is taken to be one already, and a folder is packed. */
export async function zipOf(path: string): Promise<Buffer> {
  if (!(await stat(path)).isDirectory()) return readFile(path);
  const names = (await readdir(path, { recursive: true })).filter((name) => !isLitter(name));
  const files: [string, Buffer][] = [];
  let bytes = 0;
  for (const name of names) {
    const file = await stat(join(path, name));
    if (!file.isFile()) continue;
    bytes += file.size;
    if (files.length === MAX_ENTRIES || bytes > MAX_UNPACKED_BYTES) {
      const limits = `${MAX_ENTRIES} files or ${MAX_UNPACKED_BYTES / MEBIBYTE} MiB`;
      throw new DomainError('tooLarge', `${path} holds more than ${limits}`);
    }
    files.push([name, await readFile(join(path, name))]);
  }
  return writeZip(files);
}
