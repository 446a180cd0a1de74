import type { CpsAction } from '@trunkline/contracts';
import { stepOf } from '@trunkline/cps-path';
import { own } from '@trunkline/runtime';
import type { JsonObject, SchemaNode } from '@trunkline/yang';
import { isKeyless } from '../writing/edit';
import { leavesText, parseLeaves, type StoredNode } from '../storage/stored-tree';

export interface Difference {
  action: CpsAction;
  xpath: string;
  source?: readonly StoredNode[];
  target?: readonly StoredNode[];
  /** Set where the data is the node at `xpath`, but could be taken for a child of the same name. */
  self?: boolean;
}

const isAmbiguous = ({ schema }: StoredNode): boolean => schema.children.has(schema.member);

/**
 * What turns one node at `xpath` into another. Ungrouped, each node that comes or goes is a difference of its own;
 * grouped, all that come or go under one parent are one difference, with their subtrees.
 */
export function* compare(
  source: StoredNode,
  target: StoredNode,
  xpath: string,
  grouped: boolean,
): Generator<Difference> {
  const changed = source.leaves === target.leaves ? undefined : changedLeaves(source, target);
  if (changed) yield { action: 'replace', xpath: xpath || '/', ...changed };
  if (source.children.length + target.children.length === 0) return;
  const added = new Map(target.children.map((child) => [stepOf(child), child]));
  const pairs = source.children.map((child) => {
    const counterpart = added.get(stepOf(child));
    added.delete(stepOf(child));
    return [child, counterpart] as const;
  });
  const report = grouped ? together : oneByOne;
  yield* report(
    'remove',
    pairs.filter(([, counterpart]) => !counterpart).map(([child]) => child),
    xpath,
  );
  for (const [child, counterpart] of pairs)
    if (counterpart) yield* compare(child, counterpart, xpath + stepOf(child), grouped);
  yield* report('create', [...added.values()], xpath);
}

const whole = (action: CpsAction, xpath: string, nodes: readonly StoredNode[], self: boolean): Difference =>
  action === 'remove' ? { action, xpath, source: nodes, self } : { action, xpath, target: nodes, self };

function* oneByOne(action: CpsAction, nodes: readonly StoredNode[], parent: string): Generator<Difference> {
  for (const node of nodes) {
    const xpath = parent + stepOf(node);
    yield whole(action, xpath, [{ ...node, children: [] }], isAmbiguous(node));
    if (node.children.length > 0) yield* oneByOne(action, node.children, xpath);
  }
}

function* together(action: CpsAction, nodes: readonly StoredNode[], parent: string): Generator<Difference> {
  const named = nodes.filter(({ schema }) => !isKeyless(schema));
  const [first] = named;
  // At the top, upstream gives the path of the first node in place of the parent's.
  if (first) yield whole(action, parent || stepOf(first), named, !parent && isAmbiguous(first));
  // Only its xpath tells which entry one without keys is.
  for (const node of nodes)
    if (isKeyless(node.schema)) yield whole(action, parent + stepOf(node), [node], isAmbiguous(node));
}

/** A value as it is compared: the order of a leaf-list counts only where the model says so. */
function comparable(schema: SchemaNode, leaves: JsonObject, member: string): string | undefined {
  const value = own(leaves, member);
  const leaf = schema.children.get(member);
  const unordered = Array.isArray(value) && leaf?.kind === 'leaf-list' && !leaf.orderedByUser;
  return JSON.stringify(unordered ? value.map((item) => JSON.stringify(item)).sort() : value);
}

function changedLeaves(
  source: StoredNode,
  target: StoredNode,
): Pick<Difference, 'source' | 'target'> | undefined {
  const [before, after] = [parseLeaves(source.leaves), parseLeaves(target.leaves)];
  const differs = (member: string): boolean =>
    comparable(source.schema, before, member) !== comparable(source.schema, after, member);
  const side = ({ schema, key }: StoredNode, leaves: JsonObject): StoredNode[] | undefined => {
    if (!Object.keys(leaves).some(differs)) return undefined;
    const shown = Object.entries(leaves).filter(
      ([member]) => differs(member) || schema.keys.some((leaf) => leaf.member === member),
    );
    return [{ schema, key, leaves: leavesText(schema, Object.fromEntries(shown)), children: [] }];
  };
  const sides = { source: side(source, before), target: side(target, after) };
  return (sides.source ?? sides.target) && sides;
}
