import { own } from '@trunkline/runtime';
import type { SchemaNode } from '../schema/schema';
import { type Notation, TEXT } from '../types/values';
import {
  checkedValue,
  checkSiblings,
  type DataNode,
  emptyNode,
  faultAt,
  readChild,
  unknownMember,
} from './data-node';
import type { Json, JsonObject } from './json-text';
import type { XmlElement } from './xml-text';

export const NETCONF_NAMESPACE = 'urn:ietf:params:xml:ns:netconf:base:1.0';

/**
 * Reads elements as the children of a node. They may come inside NETCONF's `data` or `config`, or inside the node's
 * own element, and may leave out their namespace.
 */
export function readXml(parent: SchemaNode, elements: XmlElement[]): DataNode {
  const [only] = elements;
  if (only && elements.length === 1 && !schemaOf(parent, only)) {
    if (only.namespace === NETCONF_NAMESPACE || ['data', 'config', parent.name].includes(only.name))
      return readXml(parent, only.children);
  }
  const node = emptyNode(parent);
  fill(node, elements);
  checkSiblings(node);
  return node;
}

function schemaOf(parent: SchemaNode, { name, namespace }: XmlElement): SchemaNode | undefined {
  const bare = parent.children.get(name);
  // An element that only inherits the namespace of a NETCONF wrapper has none of its own.
  if (bare && [bare.module.namespace, '', NETCONF_NAMESPACE].includes(namespace)) return bare;
  return parent.children
    .values()
    .find((child) => child.name === name && child.module.namespace === namespace);
}

function fill(node: DataNode, elements: XmlElement[]): void {
  const groups = Map.groupBy(elements, (element) => {
    const schema = schemaOf(node.schema, element);
    if (!schema && node.schema.children.has(element.name))
      throw faultAt(element.name, `is not in the namespace ${element.namespace}`);
    if (!schema) throw unknownMember(node.schema, element.name);
    if (
      element.attributes.some(
        ({ name, namespace }) => name === 'operation' && namespace === NETCONF_NAMESPACE,
      )
    )
      throw faultAt(schema.member, 'has a NETCONF operation, which is not data');
    if (schema.isInterior && element.text.trim() !== '') throw faultAt(schema.member, 'cannot hold text');
    return schema;
  });
  for (const [schema, group] of groups) {
    if (schema.isInterior) {
      for (const [index, { children }] of group.entries())
        node.children.push(readChild(schema, index + 1, (child) => fill(child, children)));
      continue;
    }
    const values = group.map((element) => valueOf(schema, element));
    if (schema.kind !== 'leaf-list' && values.length > 1) throw faultAt(schema.member, 'is given twice');
    node.leaves[schema.member] = schema.kind === 'leaf-list' ? values : (values[0] ?? null);
  }
}

function valueOf(leaf: SchemaNode, element: XmlElement): Json {
  if (leaf.kind === 'anyxml') return freeContent(element);
  if (leaf.kind === 'anydata') return freeMembers(element);
  if (element.children.length > 0) throw faultAt(leaf.member, 'is a leaf and cannot hold elements');
  const moduleOf = (prefix = ''): string | undefined =>
    leaf.schema.modules.values().find(({ namespace }) => namespace === element.prefixes[prefix])?.name;
  const notation: Notation = element.namespace === leaf.module.namespace ? { form: 'text', moduleOf } : TEXT;
  return checkedValue(leaf, leaf.type.kind === 'empty' ? element.text.trim() : element.text, notation);
}

/** XML without a schema, as JSON: repeated elements become an array, and values are strings. */
export const freeContent = (element: XmlElement): Json =>
  element.children.length > 0 ? freeMembers(element) : element.text;

function freeMembers({ children }: XmlElement): JsonObject {
  const members: JsonObject = {};
  for (const child of children) {
    if (child.name === '__proto__') throw faultAt('', 'the name __proto__ is not allowed');
    const earlier = own(members, child.name);
    if (Array.isArray(earlier)) earlier.push(freeContent(child));
    else members[child.name] = earlier === undefined ? freeContent(child) : [earlier, freeContent(child)];
  }
  return members;
}
