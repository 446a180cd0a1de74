import { checkStorable, charsetOf, decodeText, messageOf, parseJson } from '@trunkline/runtime';
import { type Content, encodingOf, mediaIn, type Operation } from '../specifications/operations';
import type { Contract, UnknownData } from './contract';
import type { Direction } from './json-schema';

export const contentFor = ({ responses }: Operation, status: number): Content | undefined =>
  responses[status] ?? responses[`${Math.floor(status / 100)}XX`] ?? responses.default;

export interface Received {
  bytes: Buffer;
  contentType?: string;
}

const MAX_KEPT_TEXT = 2000;

/** Reads a reply or an event. What cannot be read is kept as text, so that the history shows it. */
export function readIncoming(
  contract: Contract,
  content: Content | undefined,
  { bytes, contentType = '' }: Received,
  { direction, unknownData }: { direction: Direction; unknownData: UnknownData },
): { body: unknown; faults: string[] } {
  const keptText = (): string => bytes.toString('utf8', 0, MAX_KEPT_TEXT).replaceAll('\0', '');
  const media = mediaIn(content, encodingOf(contentType));
  let body: unknown;
  try {
    const text = decodeText(bytes, charsetOf(contentType)).trim();
    if (text === '') return { body: undefined, faults: [] };
    body =
      text.startsWith('<') && !/html/i.test(contentType)
        ? contract.xml.read(media?.schema, text)
        : parseJson(text);
    checkStorable(body);
  } catch (error) {
    return { body: keptText(), faults: media ? [messageOf(error)] : [] };
  }
  return { body, faults: media ? contract.faultsIn(media.schema, body, 'body', direction, unknownData) : [] };
}
