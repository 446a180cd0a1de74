import { type Json, scalarText } from '../data/json-text';
import type { SchemaNode } from '../schema/schema';
import type { Axis } from './expression';

/** A node as XPath sees it: each leaf and leaf-list value is one, and so are defaults. */
export interface Instance {
  schema: SchemaNode;
  parent: Instance | undefined;
  children: Instance[];
  /** A list entry's predicate, for its path. */
  key: string;
  value?: Json;
  /** Not in the data: a default, or a container without presence. */
  implicit: boolean;
  /** Its place in document order. */
  order: number;
}

export type XValue = Instance[] | string | number | boolean;

export const pathOf = ({ parent, schema, key }: Instance): string =>
  parent ? `${pathOf(parent)}/${schema.member}${key}` : '';

export const rootOf = (node: Instance): Instance => (node.parent ? rootOf(node.parent) : node);

export const textOf = (node: Instance): string =>
  node.value === undefined ? node.children.map(textOf).join('') : (scalarText(node.value) ?? '');

export function asString(value: XValue): string {
  if (!Array.isArray(value)) return String(value);
  return value[0] ? textOf(value[0]) : '';
}

export function asNumber(value: XValue): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = asString(value).trim();
  return /^-?(\d+(\.\d*)?|\.\d+)$/.test(text) ? Number(text) : NaN;
}

export const asBoolean = (value: XValue): boolean =>
  Array.isArray(value) ? value.length > 0 : Boolean(value);

export const asNodes = (value: XValue | undefined): Instance[] => (Array.isArray(value) ? value : []);

export const inDocumentOrder = (nodes: Instance[]): Instance[] =>
  nodes.length < 2 ? nodes : [...new Set(nodes)].sort((one, other) => one.order - other.order);

export const subtreeOf = (node: Instance): Instance[] => [node, ...node.children.flatMap(subtreeOf)];

const ancestry = (node: Instance | undefined): Instance[] => (node ? [node, ...ancestry(node.parent)] : []);
const after = (node: Instance): Instance[] =>
  node.parent?.children.filter(({ order }) => order > node.order) ?? [];
const before = (node: Instance): Instance[] =>
  node.parent?.children.filter(({ order }) => order < node.order).reverse() ?? [];

/** The nodes on each axis, nearest first. */
export const ALONG: Record<Axis, (node: Instance) => Instance[]> = {
  self: (node) => [node],
  child: (node) => node.children,
  parent: (node) => (node.parent ? [node.parent] : []),
  ancestor: (node) => ancestry(node.parent),
  'ancestor-or-self': ancestry,
  descendant: (node) => node.children.flatMap(subtreeOf),
  'descendant-or-self': subtreeOf,
  'following-sibling': after,
  'preceding-sibling': before,
  following: (node) => ancestry(node).flatMap(after).flatMap(subtreeOf),
  preceding: (node) =>
    ancestry(node)
      .flatMap(before)
      .flatMap((sibling) => subtreeOf(sibling).reverse()),
  attribute: () => [],
  namespace: () => [],
};
