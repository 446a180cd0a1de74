import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  DataError,
  toJson,
  type Json,
  parseExactJson,
  parseXml,
  readJson,
  readXml,
  type Schema,
  validateTree,
} from '@trunkline/yang';

export interface Verdict {
  /** The reason, if the document is not valid. */
  refusal?: string;
  /** The data in canonical RFC 7951 form. */
  data?: Json;
}

/** What libyang makes of a document as configuration. */
export function askYanglint(folder: string, schemaArguments: string[], document: string): Verdict {
  const file = join(folder, document.startsWith('<') ? 'data.xml' : 'data.json');
  writeFileSync(file, document);
  const { status, stdout, stderr, error } = spawnSync(
    'yanglint',
    ['-t', 'config', '-f', 'json', ...schemaArguments, file],
    {
      encoding: 'utf8',
    },
  );
  if (error) throw error;
  return status === 0
    ? { data: parseExactJson(stdout) }
    : { refusal: /libyang err.*/.exec(stderr)?.[0] ?? stderr };
}

export function askOurs({ root }: Schema, document: string): Verdict {
  try {
    const tree = document.startsWith('<')
      ? readXml(root, parseXml(document))
      : readJson(root, parseExactJson(document), 'rfc7951');
    validateTree(tree);
    return { data: toJson(tree, 'rfc7951') };
  } catch (error) {
    if (error instanceof DataError) return { refusal: error.message };
    throw error;
  }
}
