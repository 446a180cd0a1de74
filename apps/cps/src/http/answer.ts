import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';

export const JSON_TYPE = 'application/json';
export const XML_TYPE = 'application/xml';

const CHUNK_CHARACTERS = 64_000;

/** Upstream goes by Content-Type, even on a GET. */
export const wantsXml = ({ headers, method }: FastifyRequest): boolean =>
  /^[^,;]*[/+]xml\s*(;|$)/i.test((method === 'GET' && headers['content-type']) || '') ||
  /^(application|text)\/([\w-]+\+)?xml/i.test(headers.accept ?? '');

export type Pieces = AsyncIterable<string> | Iterable<string>;

/**
 * Sends a short answer whole and a long one as it is made. A failure before the first chunk is an ordinary error;
 * a later one breaks the connection, so that nobody takes half an answer for all of it.
 */
export async function answer(reply: FastifyReply, type: string, pieces: Pieces): Promise<string | Readable> {
  const chunks = inChunks(pieces);
  const first = (await chunks.next()).value ?? '';
  void reply.type(`${type}; charset=utf-8`);
  if (first.length < CHUNK_CHARACTERS) return first;
  const stream = Readable.from(chunks, { objectMode: false });
  stream.unshift(first);
  return stream;
}

async function* inChunks(pieces: Pieces): AsyncGenerator<string, undefined> {
  let chunk = '';
  for await (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}
