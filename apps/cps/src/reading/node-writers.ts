import {
  JsonWriter,
  qualifiedName,
  rfc7951Leaves,
  type SchemaNode,
  topOf,
  xmlLeaves,
  XmlWriter,
} from '@trunkline/yang';
import { parseLeaves, type StoredNode } from '../storage/stored-tree';

/** Writes one document from nodes in document order. The uppermost have depth 1; only the root has 0. */
export interface NodeWriter {
  readonly start: string;
  node(depth: number, schema: SchemaNode, leaves: string): string;
  end(): string;
}

/** Upstream names an outermost node after the prefix of the module that owns the top of its path. */
const prefixed = (schema: SchemaNode): string => `${topOf(schema).module.prefix}:${schema.name}`;

const NAMING = {
  prefixed,
  bare: ({ member }: SchemaNode) => member,
  rfc7951: ({ module, name }: SchemaNode) => `${module.name}:${name}`,
};

function rootLeaves(root: SchemaNode, leaves: string, nameOf: (leaf: SchemaNode) => string): string[] {
  return Object.entries(parseLeaves(leaves)).map(([member, value]) => {
    const leaf = root.children.get(member);
    return `"${leaf ? nameOf(leaf) : member}":${JSON.stringify(value)}`;
  });
}

/** One JSON object, in which the entries of a list are an array. */
export class ObjectWriter implements NodeWriter {
  readonly start = '{';
  private readonly json = new JsonWriter();

  constructor(private readonly naming: keyof typeof NAMING = 'prefixed') {}

  node(depth: number, schema: SchemaNode, leaves: string): string {
    const standard = this.naming === 'rfc7951';
    const text = standard ? JSON.stringify(rfc7951Leaves(schema, parseLeaves(leaves))) : leaves;
    if (depth === 0) return this.json.leaves(`{${rootLeaves(schema, text, NAMING[this.naming]).join()}}`);
    const name = depth === 1 ? NAMING[this.naming](schema) : standard ? qualifiedName(schema) : schema.member;
    return this.json.node(depth, name, schema.kind === 'list', text);
  }

  end(): string {
    return `${this.json.end()}}`;
  }
}

/** A JSON array with an object for each outermost node, or only the first of these objects. */
export class ItemWriter implements NodeWriter {
  readonly start: string;
  private readonly json = new JsonWriter();
  private items = 0;

  constructor(private readonly onlyFirst = false) {
    this.start = onlyFirst ? '' : '[';
  }

  node(depth: number, schema: SchemaNode, leaves: string): string {
    if (depth === 0)
      return rootLeaves(schema, leaves, prefixed)
        .map((leaf) => this.nextItem() + (this.skips ? '' : leaf))
        .join('');
    const start = depth === 1 ? this.nextItem() : '';
    if (this.skips) return '';
    const name = depth === 1 ? prefixed(schema) : schema.member;
    return start + this.json.node(depth, name, depth > 1 && schema.kind === 'list', leaves);
  }

  end(): string {
    return `${this.items > 0 ? `${this.json.end()}}` : ''}${this.onlyFirst ? '' : ']'}`;
  }

  private get skips(): boolean {
    return this.onlyFirst && this.items > 1;
  }

  private nextItem(): string {
    if (++this.items === 1) return '{';
    return this.skips ? '' : `${this.json.end()}},{`;
  }
}

/** The outermost nodes one after the other, with no element around them, as upstream sends XML. */
export class ElementWriter implements NodeWriter {
  readonly start = '';
  private readonly xml = new XmlWriter();

  node(depth: number, schema: SchemaNode, leaves: string): string {
    const values = parseLeaves(leaves);
    return depth === 0 ? xmlLeaves(schema, values) : this.xml.node(depth, schema, values);
  }

  end(): string {
    return this.xml.end();
  }
}

/** The document for nodes that are in memory. */
export function writeNodes(writer: NodeWriter, nodes: readonly StoredNode[]): string {
  let text = writer.start;
  const write = ({ schema, leaves, children }: StoredNode, depth: number): void => {
    text += writer.node(depth, schema, leaves);
    for (const child of children) write(child, depth + 1);
  };
  for (const node of nodes) write(node, node.schema.parent ? 1 : 0);
  return text + writer.end();
}
