import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { Busboy } from '@fastify/busboy';
import { codeOf, DomainError, messageOf, UnreadableInput } from '../errors';
import { parseJson } from './json';
import { charsetOf, decodeText } from './text';

export const MEBIBYTE = 2 ** 20;
const DISCARD_MS = 5000;

export interface BodyOptions {
  maxBytes?: number;
  /** The body is a file, sent raw or as the multipart field `file`, and reaches the controller as a Buffer. */
  upload?: boolean;
  /** The body reaches the controller as a Buffer, whatever its type. */
  raw?: boolean;
}

/** Reads a request body. It is JSON whatever the Content-Type says, because `curl -d` says otherwise. */
export async function readBody(
  stream: Readable,
  headers: IncomingHttpHeaders,
  { maxBytes = MEBIBYTE, upload = false, raw = false }: BodyOptions,
): Promise<unknown> {
  let bytes = await collect(stream, maxBytes);
  if (headers['content-encoding']?.toLowerCase() === 'gzip') {
    bytes = await promisify(gunzip)(bytes, { maxOutputLength: maxBytes }).catch((error: unknown) => {
      throw codeOf(error) === 'ERR_BUFFER_TOO_LARGE'
        ? tooLarge(maxBytes)
        : new UnreadableInput(`The gzip body is broken: ${messageOf(error)}`);
    });
  }
  if (raw) return bytes;
  const contentType = headers['content-type'] ?? '';
  if (upload) return /^multipart\//i.test(contentType) ? fileField(bytes, contentType) : bytes;
  const text = decodeText(bytes, charsetOf(contentType));
  return text.trim() === '' ? undefined : parseJson(text);
}

const tooLarge = (maxBytes: number): DomainError =>
  new DomainError('tooLarge', `The request body is larger than the limit of ${maxBytes / MEBIBYTE} MiB`);

/** The rest of an oversized body is discarded first: most clients see only a reset if answered mid-upload. */
function collect(stream: Readable, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let patience: NodeJS.Timeout | undefined;
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else patience ??= setTimeout(() => reject(tooLarge(maxBytes)), DISCARD_MS).unref();
    });
    stream.on('end', () => {
      clearTimeout(patience);
      if (size > maxBytes) reject(tooLarge(maxBytes));
      else resolve(Buffer.concat(chunks));
    });
    stream.on('error', (error) =>
      reject(new UnreadableInput(`The request body broke off: ${error.message}`)),
    );
  });
}

export interface FormPart {
  name: string;
  fileName: string | undefined;
  bytes: Buffer;
}

export async function readMultipart(bytes: Buffer, contentType: string): Promise<FormPart[]> {
  const parts: (Omit<FormPart, 'bytes'> & { chunks: Buffer[] })[] = [];
  await new Promise((resolve, reject) => {
    new Busboy({ headers: { 'content-type': contentType }, isPartAFile: () => true })
      .on('file', (name, file, fileName: string | undefined) => {
        const chunks: Buffer[] = [];
        parts.push({ name, fileName, chunks });
        file.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      })
      .on('finish', () => resolve(undefined))
      .on('error', reject)
      .end(bytes);
  }).catch((error: unknown) => {
    throw new UnreadableInput(`The multipart body is broken: ${messageOf(error)}`);
  });
  return parts.map(({ chunks, ...part }) => ({ ...part, bytes: Buffer.concat(chunks) }));
}

async function fileField(bytes: Buffer, contentType: string): Promise<Buffer> {
  const files = (await readMultipart(bytes, contentType)).filter(({ name }) => name === 'file');
  if (!files[0] || files.length > 1)
    throw new UnreadableInput(`The multipart body needs one field named "file", not ${files.length}`);
  return files[0].bytes;
}
