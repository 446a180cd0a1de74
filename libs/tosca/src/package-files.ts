import { posix } from 'node:path';
import type { Archive } from '@trunkline/archive';
import {
  decodeText,
  DomainError,
  type Fields,
  isRecord,
  MEBIBYTE,
  messageOf,
  UnreadableInput,
} from '@trunkline/runtime';
import { parseYaml } from './yaml';

// Parsing holds up the process, and the model is stored with a copy of each file per use, so both are bounded.
const MAX_FILE_BYTES = 2 * MEBIBYTE;
const MAX_READ_BYTES = 16 * MEBIBYTE;

export const invalidPackage = (message: string): DomainError => new DomainError('invalid', message);

/** Reads a package's files as text and YAML, and collects what is worth a warning on the way. */
export class PackageFiles {
  readonly paths: string[];
  readonly warnings: Set<string>;
  private readonly byLowerCase: Map<string, string>;
  private readonly read: { bytes: number };

  /** Files that are part of a larger package share its limit and its warnings. */
  constructor(
    private readonly archive: Archive,
    whole?: PackageFiles,
  ) {
    this.warnings = whole?.warnings ?? new Set();
    this.read = whole?.read ?? { bytes: 0 };
    this.paths = [...archive.keys()];
    this.byLowerCase = new Map(this.paths.map((path) => [path.toLowerCase(), path]));
  }

  /** The file at a path. Case is ignored if need be, as it was on the Windows or Mac where the package worked. */
  find(...segments: string[]): string | undefined {
    const path = posix.join(...segments.map((segment) => segment.normalize().replaceAll('\\', '/')));
    return this.archive.has(path) ? path : this.byLowerCase.get(path.toLowerCase());
  }

  text(path: string): string {
    const bytes = this.archive.get(path) ?? Buffer.alloc(0);
    this.read.bytes += bytes.length;
    if (bytes.length > MAX_FILE_BYTES || this.read.bytes > MAX_READ_BYTES) {
      const limits = `${MAX_FILE_BYTES / MEBIBYTE} MiB each and ${MAX_READ_BYTES / MEBIBYTE} MiB in all`;
      throw new DomainError('tooLarge', `${path} exceeds the limit for templates, which is ${limits}`);
    }
    let text: string;
    try {
      text = decodeText(bytes);
    } catch (error) {
      // Vendors' templates often have one such byte in a comment, and a zip cannot declare a charset.
      this.warnings.add(`${path} was read as Windows-1252. ${messageOf(error)}`);
      text = new TextDecoder('windows-1252').decode(bytes);
    }
    if (text.includes('\0')) throw new UnreadableInput(`${path} is not a text file in UTF-8 or UTF-16`);
    return text.replace(/\r\n?/g, '\n');
  }

  /** A YAML mapping. An empty file is an empty one. */
  yaml(path: string, options?: { strict: boolean }, text = this.text(path)): Fields {
    const document = parseYaml(text, path, options) ?? {};
    if (!isRecord(document)) throw invalidPackage(`${path} must be a YAML mapping`);
    return document;
  }
}
