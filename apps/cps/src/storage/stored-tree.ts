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

const NO_CHILDREN: readonly StoredNode[] = [];

export const parseLeaves = (text: string): JsonObject => parseExactJson(text) as JsonObject;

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
  for await (const rows of readSpans(sql, spans)) {
    for (const { span, place, key, leaves } of rows) {
      const depth = (place.length - topLength(spans[span]?.place ?? '')) / LEVEL;
      const parent = open[depth];
      if (!parent) {
        root.leaves = leaves;
        continue;
      }
      const node = (open[depth + 1] = { schema: layout.nodeAt(place), key, leaves, children: NO_CHILDREN });
      if (parent.children === NO_CHILDREN) parent.children = [node];
      else (parent.children as StoredNode[]).push(node);
    }
  }
  return root;
}
