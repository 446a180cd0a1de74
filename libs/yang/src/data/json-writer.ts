import { qualifiedName, type SchemaNode } from '../schema/schema';
import { typesOf } from '../types/values';
import type { DataNode } from './data-node';
import { type Json, type JsonObject, scalarText } from './json-text';

/**
 * Writes the members of a JSON object from nodes that come in document order, one piece of text at a time,
 * so that no tree is ever held. The entries of a list must come together.
 */
export class JsonWriter {
  /** For each open object: the list that is open in it, and whether it has a member yet. */
  private readonly lists: (string | undefined)[] = [undefined];
  private readonly filled = [false];

  /** `depth` counts from 1. `leaves` is the text of a JSON object. */
  node(depth: number, name: string, isEntry: boolean, leaves: string): string {
    const { lists, filled } = this;
    let text = this.closeTo(depth);
    const list = lists[depth - 1];
    if (list === name) text += ',';
    else
      text += `${list === undefined ? '' : ']'}${filled[depth - 1] ? ',' : ''}"${name}":${isEntry ? '[' : ''}`;
    lists[depth - 1] = isEntry ? name : undefined;
    filled[depth - 1] = true;
    lists.push(undefined);
    filled.push(leaves.length > 2);
    return text + leaves.slice(0, -1);
  }

  /** Leaves of the outermost object, before any node. */
  leaves(leaves: string): string {
    this.filled[0] = leaves.length > 2;
    return leaves.slice(1, -1);
  }

  /** Closes everything but the outermost object, and is then ready for another. */
  end(): string {
    const text = this.closeTo(1) + (this.lists[0] === undefined ? '' : ']');
    this.lists[0] = undefined;
    this.filled[0] = false;
    return text;
  }

  private closeTo(depth: number): string {
    let text = '';
    for (; this.lists.length > depth; this.filled.pop()) text += this.lists.pop() === undefined ? '}' : ']}';
    return text;
  }
}

/** Leaves with the names and values that RFC 7951 prescribes. */
export function rfc7951Leaves(parent: SchemaNode, leaves: JsonObject): JsonObject {
  const entries = Object.entries(leaves).map(([member, value]): [string, Json] => {
    const leaf = parent.children.get(member);
    if (!leaf) return [member, value];
    const convert = (one: Json): Json => {
      const [type] = typesOf(leaf, one);
      return type?.kind === 'number' && type.quoted ? (scalarText(one) ?? one) : one;
    };
    return [
      qualifiedName(leaf),
      leaf.kind === 'leaf-list' && Array.isArray(value) ? value.map(convert) : convert(value),
    ];
  });
  return Object.fromEntries(entries);
}

/** The content of a node as a JSON object. The `plain` form has bare names, and all numbers as numbers. */
export function toJson(
  { schema, leaves, children }: DataNode,
  form: 'plain' | 'rfc7951' = 'plain',
): JsonObject {
  const content = form === 'plain' ? { ...leaves } : rfc7951Leaves(schema, leaves);
  for (const [child, nodes] of Map.groupBy(children, (node) => node.schema)) {
    const values = nodes.map((node) => toJson(node, form));
    content[form === 'plain' ? child.member : qualifiedName(child)] =
      child.kind === 'list' ? values : (values[0] ?? {});
  }
  return content;
}
