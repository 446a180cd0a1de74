import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { codeOf, DomainError, MEBIBYTE, messageOf, UnreadableInput } from '@trunkline/runtime';
import { type Archive, isLitter, MAX_ENTRIES, MAX_UNPACKED_BYTES, safePath, toArchive } from './archive';
import { readZip } from './zip';

/** Unpacks a tar.gz, a tar or a zip in memory, whichever the bytes are. `maxBytes` bounds a tar.gz further. */
export async function readArchive(bytes: Buffer, maxBytes = MAX_UNPACKED_BYTES): Promise<Archive> {
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  if (!isGzip && bytes.toString('latin1', 257, 262) !== 'ustar') return readZip(bytes);
  try {
    const tar = isGzip ? await promisify(gunzip)(bytes, { maxOutputLength: Math.max(1, maxBytes) }) : bytes;
    return toArchive(await unpack(tar));
  } catch (error) {
    if (error instanceof DomainError) throw error;
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE')
      throw new DomainError(
        'tooLarge',
        `The package unpacks to more than ${MAX_UNPACKED_BYTES / MEBIBYTE} MiB`,
      );
    throw new UnreadableInput(`The package is not a readable tar.gz file: ${messageOf(error)}`);
  }
}

async function unpack(tar: Buffer): Promise<[string, Buffer][]> {
  const entries = (await import('tar-stream')).default.extract();
  entries.end(tar);
  const files = new Map<string, Buffer>();
  let count = 0;
  for await (const entry of entries) {
    if (++count > MAX_ENTRIES)
      throw new DomainError('tooLarge', `The package has more than ${MAX_ENTRIES} entries`);
    const path = safePath(entry.header.name);
    const content = await buffer(entry);
    if (entry.header.type === 'directory' || isLitter(path)) continue;
    if (entry.header.type !== 'file')
      throw new UnreadableInput(`${path} is a link or a device; pack the file itself (tar --dereference)`);
    // As in tar itself, an entry that was appended replaces an earlier one.
    files.set(path, content);
  }
  return [...files];
}

/** The same files always give the same bytes. */
export async function writeTgz(files: Iterable<readonly [string, Buffer]>, folder = ''): Promise<Buffer> {
  const tar = (await import('tar-stream')).default.pack();
  const prefix = folder === '' ? '' : `${folder}/`;
  for (const [path, content] of files) tar.entry({ name: prefix + path, mtime: new Date(0) }, content);
  tar.finalize();
  return promisify(gzip)(await buffer(tar));
}
