import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { DomainError, MEBIBYTE, messageOf, UnreadableInput } from '@trunkline/runtime';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { type Archive, isLitter, MAX_ENTRIES, MAX_UNPACKED_BYTES, safePath, toArchive } from './archive';

/** Unpacks a zip in memory. Sizes are checked before anything is inflated. */
export async function readZip(bytes: Buffer): Promise<Archive> {
  if (bytes.length === 0) throw new UnreadableInput('The package is empty');
  try {
    return toArchive(await unpack(bytes));
  } catch (error) {
    if (error instanceof DomainError) throw error;
    throw new UnreadableInput(`The package is not a readable zip file: ${messageOf(error)}`);
  }
}

async function unpack(bytes: Buffer): Promise<[string, Buffer][]> {
  const open = promisify<Buffer, yauzl.Options, yauzl.ZipFile>(yauzl.fromBuffer);
  const zip = await open(bytes, { decodeStrings: false, lazyEntries: true });
  if (zip.entryCount > MAX_ENTRIES) {
    throw new DomainError(
      'tooLarge',
      `The package has ${zip.entryCount} entries; the limit is ${MAX_ENTRIES}`,
    );
  }
  const entries = await listEntries(zip);
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > MAX_UNPACKED_BYTES) {
    throw new DomainError(
      'tooLarge',
      `The package unpacks to more than ${MAX_UNPACKED_BYTES / MEBIBYTE} MiB`,
    );
  }

  const read = promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip));
  const files = new Map<string, Buffer>();
  for (const entry of entries) {
    const path = pathOf(entry);
    if (path.endsWith('/') || isLitter(path)) continue;
    if (entry.isEncrypted()) throw new UnreadableInput(`${path} is protected by a password`);
    const content = await buffer(await read(entry));
    if (crc32(content) !== entry.crc32)
      throw new UnreadableInput(`${path} is damaged: its checksum is wrong`);
    if (files.get(path)?.equals(content) === false)
      throw new UnreadableInput(`The package has two files named ${path}`);
    files.set(path, content);
  }
  return [...files];
}

function listEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: yauzl.Entry[] = [];
    zip.on('entry', (entry: yauzl.Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip
      .on('end', () => resolve(entries))
      .on('error', reject)
      .readEntry();
  });
}

function pathOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry): string {
  // macOS writes UTF-8 names without setting the flag that says so.
  const name = isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  return safePath(name);
}

export function writeZip(files: Iterable<[string, Buffer]>): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [path, content] of files) zip.addBuffer(content, path);
  zip.end();
  return buffer(zip.outputStream);
}
