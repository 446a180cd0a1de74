import { type Layout, LEVEL } from '@trunkline/cps-path';
import type { Sql } from '@trunkline/database';
import { type DataNode, type JsonObject, parseExactJson, type SchemaNode } from '@trunkline/yang';
import { readSpans, type Span, topLength } from './snapshot';

/** A data node whose leaves are still text, which is how they are stored, compared and sent. */
export interface StoredNode {
  schema: SchemaNode;
  key: string;
  leaves: string;
  children: readonly StoredNode[];
}

const SHARED_TEXTS = 20_000;
const NO_CHILDREN: readonly StoredNode[] = [];

export const parseLeaves = (text: string): JsonObject => parseExactJson(text, Infinity) as JsonObject;

/** In the order of the schema, so that the same leaves are the same text. */
export function leavesText({ children }: SchemaNode, leaves: JsonObject): string {
  const ordered: JsonObject = {};
  for (const member of children.keys())
    if (Object.hasOwn(leaves, member)) ordered[member] = leaves[member] ?? null;
  return JSON.stringify(ordered);
}

export const toStored = ({ schema, key, leaves, children }: DataNode): StoredNode => ({
  schema,
  key,
  leaves: leavesText(schema, leaves),
  children: children.map(toStored),
});

export const toData = ({ schema, key, leaves, children }: StoredNode): DataNode => ({
  schema,
  key,
  leaves: parseLeaves(leaves),
  children: children.map(toData),
});

/** Reads spans into memory, as the children of a root that has its own leaves only if a span is the whole anchor. */
export async function loadTree(sql: Sql, layout: Layout, spans: Span[]): Promise<StoredNode> {
  const root: StoredNode = { schema: layout.schema.root, key: '', leaves: '{}', children: NO_CHILDREN };
  const open = [root];
  const shared = sharing();
  for await (const rows of readSpans(sql, spans)) {
    for (const { span, place, key, leaves } of rows) {
      const depth = (place.length - topLength(spans[span]?.place ?? '')) / LEVEL;
      const parent = open[depth];
      if (!parent) {
        root.leaves = leaves;
        continue;
      }
      const node = {
        schema: layout.nodeAt(place),
        key: shared(key),
        leaves: shared(leaves),
        children: NO_CHILDREN,
      };
      open[depth + 1] = node;
      // The first push would reserve room for many, and most nodes have few.
      if (parent.children.length < 4) parent.children = parent.children.concat(node);
      else (parent.children as StoredNode[]).push(node);
    }
  }
  return root;
}

/** Keys and leaves repeat from one device to the next, and need to be held only once. */
function sharing(): (text: string) => string {
  const recent = new Map<string, string>();
  return (text) => {
    const known = recent.get(text);
    if (known !== undefined) return known;
    if (recent.size >= SHARED_TEXTS) recent.clear();
    recent.set(text, text);
    return text;
  };
}
