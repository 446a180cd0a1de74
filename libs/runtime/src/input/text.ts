import { isUtf8 } from 'node:buffer';
import { UnreadableInput } from '../errors';

export const charsetOf = (contentType = ''): string | undefined =>
  /charset="?([\w-]+)/i.exec(contentType)?.[1];

/** One that is readable as ASCII and says UTF-16 is wrong, so UTF is not taken from it. */
const xmlEncoding = (bytes: Buffer): string | undefined =>
  /^<\?xml[^>]+encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 100))?.[1];

/** Decodes text however it was saved: a byte-order mark wins, then a declared charset, then XML's own, then UTF-8. */
export function decodeText(bytes: Buffer, declaredCharset?: string): string {
  const encoding = markedEncoding(bytes) ?? declaredCharset ?? xmlEncoding(bytes) ?? 'utf-8';
  if (encoding === 'utf-8' && isUtf8(bytes)) return withoutMarks(bytes.toString());
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new UnreadableInput(`The charset ${encoding} is not supported; use UTF-8`);
  }
  try {
    return withoutMarks(decoder.decode(bytes));
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf('\uFFFD')).split('\n').length;
    throw new UnreadableInput(
      `Line ${line} is not valid ${encoding.toUpperCase()}; save it as UTF-8 or declare its charset`,
    );
  }
}

const withoutMarks = (text: string): string => text.replace(/^\uFEFF+/, '');

function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0 && second === 0) return 'utf-32be';
  if (third === 0 && fourth === 0 && (second === 0 || second === 0xfe)) return 'utf-32le';
  // Without a mark, UTF-16 shows in the zero half of the first character: JSON and YAML open with ASCII.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}
