import { own } from '@trunkline/runtime';
import type { SchemaNode } from '../schema/schema';
import { xmlInstancePath } from '../types/instance-identifier';
import { typesOf } from '../types/values';
import type { DataNode } from './data-node';
import { isObject, type Json, type JsonObject, scalarText } from './json-text';
import { escapeXml } from './xml-text';

/** Writes nodes that come in document order, one piece of text at a time. */
export class XmlWriter {
  private readonly open: SchemaNode[] = [];

  /** `depth` counts from 1. */
  node(depth: number, schema: SchemaNode, leaves: JsonObject): string {
    const text = this.end(depth - 1) + startTag(schema, this.open.at(-1));
    this.open.push(schema);
    return text + xmlLeaves(schema, leaves, schema);
  }

  end(depth = 0): string {
    return this.open.splice(depth).reduceRight((text, { name }) => `${text}</${name}>`, '');
  }
}

/** The content of a node as XML elements. */
export function toXml({ schema, leaves, children }: DataNode): string {
  const writer = new XmlWriter();
  const write = (node: DataNode, depth: number): string =>
    writer.node(depth, node.schema, node.leaves) +
    node.children.map((child) => write(child, depth + 1)).join('');
  return xmlLeaves(schema, leaves) + children.map((child) => write(child, 1)).join('') + writer.end();
}

/** Keys come first, as RFC 7950 asks. `enclosing` is the element around them, if there is one. */
export function xmlLeaves(parent: SchemaNode, leaves: JsonObject, enclosing?: SchemaNode): string {
  let text = '';
  for (const member of new Set([...parent.keys.map((key) => key.member), ...Object.keys(leaves)])) {
    const [leaf, value] = [parent.children.get(member), own(leaves, member)];
    if (!leaf || value === undefined) continue;
    for (const one of leaf.kind === 'leaf-list' && Array.isArray(value) ? value : [value])
      text += `${leafStart(leaf, one, enclosing)}</${leaf.name}>`;
  }
  return text;
}

function startTag(
  { name, module }: SchemaNode,
  enclosing: SchemaNode | undefined,
  declarations = '',
): string {
  const inherited = enclosing?.module.namespace === module.namespace;
  return `<${name}${inherited ? '' : ` xmlns="${escapeXml(module.namespace)}"`}${declarations}>`;
}

function leafStart(leaf: SchemaNode, value: Json, enclosing: SchemaNode | undefined): string {
  const [type] = typesOf(leaf, value);
  if (typeof value !== 'string' || (type?.kind !== 'identityref' && type?.kind !== 'instance-identifier'))
    return startTag(leaf, enclosing) + freeXml(value);
  const text = type.kind === 'identityref' ? value : xmlInstancePath(leaf.schema, value);
  const declarations = [...new Set(text.split(/[^\w.:-]/).map((word) => word.split(':')[0] ?? ''))].map(
    (name) => {
      const module = leaf.schema.modules.get(name);
      return module ? ` xmlns:${name}="${escapeXml(module.namespace)}"` : '';
    },
  );
  return startTag(leaf, enclosing, declarations.join('')) + escapeXml(text);
}

/** JSON without a schema, as the content of an element. What XML does not allow in a name becomes `_`. */
export function freeXml(value: Json): string {
  if (Array.isArray(value)) return value.map(freeXml).join(' ');
  if (!isObject(value)) return escapeXml(scalarText(value) ?? '');
  return Object.entries(value)
    .flatMap(([member, content]) => {
      const name = member.slice(member.indexOf(':') + 1).replace(/[^\w.-]|^(?![A-Za-z_])/g, '_');
      return (Array.isArray(content) ? content : [content]).map(
        (one) => `<${name}>${freeXml(one)}</${name}>`,
      );
    })
    .join('');
}
