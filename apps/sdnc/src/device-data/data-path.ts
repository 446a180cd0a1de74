import { DomainError } from '@trunkline/runtime';
import {
  type DataNode,
  escapeXml,
  findChild,
  type JsonObject,
  keyOf,
  LAX,
  readValue,
  Refusal,
  type SchemaNode,
  xmlLeaves,
} from '@trunkline/yang';

export interface Step {
  schema: SchemaNode;
  /** Of a list entry; or for a leaf-list entry, its value under its own name. Undefined for a whole list. */
  keys?: JsonObject;
}

const invalid = (message: string): DomainError => new DomainError('invalid', message);

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalid(`${text} is not percent-encoded UTF-8`);
  }
}

/** A RESTCONF path: `a:list=k1,k2/leaf`, or in the older form with a segment for each key. */
export function parseDataPath(from: SchemaNode, path: string, hasKeySegments = false): Step[] {
  const segments = path.split('/').filter(Boolean);
  const steps: Step[] = [];
  for (let segment; (segment = segments.shift()) !== undefined;) {
    const [name = '', joined] = segment.split(/=(.*)/s);
    const schema = findChild(steps.at(-1)?.schema ?? from, decoded(name));
    if (!schema) throw invalid(`The device's modules have no ${decoded(name)} at that place`);
    const leaves = schema.kind === 'leaf-list' ? [schema] : schema.keys;
    const values = joined?.split(',') ?? (hasKeySegments ? segments.splice(0, leaves.length) : []);
    if (values.length !== leaves.length && (values.length > 0 || segments.length > 0))
      throw invalid(
        `${schema.name} needs the keys ${leaves.map((leaf) => leaf.name).join(', ') || '(none)'}`,
      );
    const entries = leaves.slice(0, values.length).map((leaf, index) => {
      const value = readValue(leaf, decoded(values[index] ?? ''), LAX);
      if (value instanceof Refusal)
        throw invalid(`${decoded(values[index] ?? '')} is not a valid ${leaf.name}`);
      return [leaf.member, value] as const;
    });
    steps.push({ schema, keys: entries.length > 0 ? Object.fromEntries(entries) : undefined });
  }
  return steps;
}

/** Puts XML inside the elements that lead to it. */
export function nestedIn(steps: Step[], content: string): string {
  return steps.reduceRight((inner, { schema, keys }) => {
    if (schema.kind === 'leaf-list' && keys && schema.parent) return xmlLeaves(schema.parent, keys);
    return `<${schema.name} xmlns="${escapeXml(schema.module.namespace)}">${keys ? xmlLeaves(schema, keys, schema) : ''}${inner}</${schema.name}>`;
  }, content);
}

export const isAt = ({ schema, keys }: Step, node: DataNode): boolean =>
  node.schema === schema && (keys === undefined || node.key === keyOf(schema, keys));
