import { readZip } from '@trunkline/archive';
import { decodeText, DomainError, type FormPart, MEBIBYTE, messageOf } from '@trunkline/runtime';
import type { YangSource } from '@trunkline/yang';
import { invalid } from '../errors';

export const MAX_YANG_BYTES = 32 * MEBIBYTE;

/** The modules in uploaded files. A zip is known by its content, since clients often send no file name. */
export async function yangSources(uploads: FormPart[]): Promise<YangSource[]> {
  const files: [name: string, content: Buffer][] = [];
  let size = 0;
  for (const { fileName, bytes } of uploads) {
    const isZip = bytes.toString('latin1', 0, 2) === 'PK' || /\.zip$/i.test(fileName ?? '');
    const found: typeof files = isZip
      ? [...(await readZip(bytes))].filter(([name]) => /\.yang$/i.test(name))
      : [[fileName?.replaceAll('\0', '') || 'upload', bytes]];
    size += found.reduce((sum, [, content]) => sum + content.length, 0);
    if (size > MAX_YANG_BYTES)
      throw new DomainError('tooLarge', `The YANG files hold more than ${MAX_YANG_BYTES / MEBIBYTE} MiB`);
    files.push(...found);
  }
  if (files.length === 0) throw invalid('The upload holds no .yang file');
  // Folders often each have their own copy of a module that they import.
  const byText = new Map(files.map(([file, content]) => [textOf(file, content), file]));
  return [...byText].map(([text, file]) => ({ file, text }));
}

function textOf(file: string, content: Buffer): string {
  try {
    return decodeText(content).replace(/\r\n?/g, '\n');
  } catch (error) {
    throw invalid(`${file}: ${messageOf(error)}`);
  }
}
