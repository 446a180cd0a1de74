import { findChild, qualifiedName, type SchemaNode } from '../schema/schema';
import { isEmptyValue, LAX, type Notation } from '../types/values';
import {
  checkedValue,
  checkSiblings,
  type DataNode,
  emptyNode,
  faultAt,
  readChild,
  unknownMember,
} from './data-node';
import { isObject, type Json } from './json-text';

/**
 * Reads the content of a node: an object of its children. Types, keys, choices and names are checked.
 * Lax JSON may name members bare or by prefix, give scalars in another JSON type, one item for a list, and null for nothing.
 */
export function readJson(parent: SchemaNode, content: Json, form: 'lax' | 'rfc7951' = 'lax'): DataNode {
  const node = emptyNode(parent);
  fill(node, content, form === 'lax' ? LAX : { form });
  checkSiblings(node);
  return node;
}

function fill(node: DataNode, content: Json, notation: Notation): void {
  if (!isObject(content)) throw faultAt('', 'must be a JSON object');
  const lax = notation === LAX;
  for (const written in content) {
    const schema = findChild(node.schema, written);
    if (
      !schema ||
      !(lax || written === qualifiedName(schema) || written === `${schema.module.name}:${schema.name}`)
    )
      throw unknownMember(node.schema, written);
    const value = content[written] ?? null;
    if (lax && value === null && schema.type.kind !== 'empty') continue;
    const { kind, member } = schema;
    const many = kind === 'list' || kind === 'leaf-list';
    if (many && !lax && !Array.isArray(value)) throw faultAt(member, 'must be a JSON array');
    const items = many && Array.isArray(value) ? value : [value];
    if (schema.isInterior) {
      const seen = lax && items.length > 1 ? new Map<string, Json>() : undefined;
      for (const [index, item] of items.entries()) {
        const child = readChild(schema, index + 1, (entry) => fill(entry, item, notation));
        const earlier = seen?.get(child.key);
        // Real data repeats entries word for word, and leaving the repeat out loses nothing.
        if (earlier && JSON.stringify(earlier) === JSON.stringify(item)) continue;
        seen?.set(child.key, item);
        node.children.push(child);
      }
    } else if (Object.hasOwn(node.leaves, member)) throw faultAt(member, 'is given twice');
    else if (kind === 'leaf') node.leaves[member] = checkedValue(schema, value, notation);
    else if (kind === 'leaf-list') {
      if (items.length > 0 && !(lax && isEmptyValue(items)))
        node.leaves[member] = items.map((item) => checkedValue(schema, item, notation));
    } else if (kind === 'anydata' && !isObject(value)) throw faultAt(member, 'must be a JSON object');
    else node.leaves[member] = value;
  }
}
