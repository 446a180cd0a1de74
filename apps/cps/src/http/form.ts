import { asRecord, decodeText, type Fields, type FormPart, readMultipart } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';

export interface Form {
  /** Clients put "query" parameters into the body too. */
  fields: Fields;
  /** The parts with one of these names. A body that is no multipart counts as `file`. */
  files(...names: string[]): FormPart[];
}

const MAX_FIELD_BYTES = 16_000;

export const bytesOf = ({ body }: FastifyRequest): Buffer => (Buffer.isBuffer(body) ? body : Buffer.alloc(0));

/** Reads the request of a route whose body is `raw`. */
export async function readForm(request: FastifyRequest): Promise<Form> {
  const bytes = bytesOf(request);
  const type = request.headers['content-type'] ?? '';
  const parts = /^multipart\//i.test(type)
    ? await readMultipart(bytes, type)
    : [{ name: 'file', fileName: undefined, bytes }];
  const pairs: Iterable<[string, string]> =
    /x-www-form-urlencoded/i.test(type) && bytes.length <= MAX_FIELD_BYTES
      ? new URLSearchParams(bytes.toString())
      : parts
          .filter((part) => !part.fileName && part.name !== 'file' && part.bytes.length <= MAX_FIELD_BYTES)
          .map((part) => [part.name, decodeText(part.bytes)]);
  return {
    fields: { ...Object.fromEntries(pairs), ...asRecord(request.query) },
    files: (...names) => parts.filter((part) => names.includes(part.name) && part.bytes.length > 0),
  };
}
