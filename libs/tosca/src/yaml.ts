import { checkStorable, messageOf, UnreadableInput } from '@trunkline/runtime';
import {
  CORE_SCHEMA,
  floatCoreTag,
  intCoreTag,
  loadAll,
  mergeTag,
  NOT_RESOLVED,
  type ScalarTagDefinition,
  YAMLException,
} from 'js-yaml';

/** Aliases let a small file describe a huge document. */
const MAX_VALUES = 500_000;

/** A number that would not read back the same, such as version 1.10 or VLAN 0100, stays text. */
function lossless(tag: ScalarTagDefinition<number>): ScalarTagDefinition<number> {
  return {
    ...tag,
    resolve: (source, explicit, ...rest) => {
      const value = tag.resolve(source, explicit, ...rest);
      return explicit || String(value) === source ? value : NOT_RESOLVED;
    },
  };
}

const SCHEMA = CORE_SCHEMA.withTags(mergeTag, lossless(intCoreTag), lossless(floatCoreTag));

/** Parses one YAML document. Heat and SDC let a repeated key win, so only a `strict` read refuses it. */
export function parseYaml(text: string, fileName: string, { strict = false } = {}): unknown {
  try {
    const documents = loadAll(text, { schema: SCHEMA, json: !strict }).filter(
      (document) => document !== null,
    );
    if (documents.length > 1) throw new Error(`it holds ${documents.length} documents instead of one`);
    checkStorable(documents[0], MAX_VALUES);
    return documents[0];
  } catch (error) {
    const reason =
      error instanceof YAMLException && error.mark
        ? `${error.reason} at line ${error.mark.line + 1}`
        : messageOf(error);
    throw new UnreadableInput(`${fileName} is not valid YAML: ${reason}`);
  }
}
