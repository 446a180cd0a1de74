import { findChild, keyOf, LAX, readValue, Refusal, scalarText, type SchemaNode } from '@trunkline/yang';
import type { Condition, Operator, Step } from './syntax';

export interface BoundCondition {
  leaf: SchemaNode;
  operator: Operator;
  /** For `=`, in the form in which the leaf is stored. */
  value: string;
}

/** A step, once it is known which schema node it stands for. */
export interface BoundStep {
  node: SchemaNode;
  alternatives: BoundCondition[][];
  /** The key of the only list entry that can pass. */
  key?: string;
}

/** Nothing if no instance of the node can pass. */
export function bindStep(node: SchemaNode, { alternatives, number }: Step): BoundStep | undefined {
  if (number !== undefined)
    return node.kind === 'list' && node.keys.length === 0
      ? { node, alternatives: [], key: `[${number}]` }
      : undefined;
  const possible = alternatives
    .map((conditions) => conditions.map((condition) => bindCondition(node, condition)))
    .filter((conditions) => conditions.every((condition) => condition !== undefined));
  if (possible.length === 0 && alternatives.length > 0) return undefined;
  return {
    node,
    alternatives: possible,
    key: possible.length === 1 ? keyIn(node, possible.flat()) : undefined,
  };
}

/** Lays steps on the schema so that the last falls on this node. Lists before the last need a condition. */
export function bindUpwards(last: SchemaNode, steps: Step[]): BoundStep[] | undefined {
  const bound: BoundStep[] = [];
  let node = last;
  for (const step of steps.toReversed()) {
    const { parent, name } = node;
    if (!parent || !step.name.endsWith(name) || findChild(parent, step.name) !== node) return undefined;
    const one = bindStep(node, step);
    if (!one || (node !== last && node.kind === 'list' && !isSelective(one))) return undefined;
    bound.unshift(one);
    node = parent;
  }
  return bound;
}

export const isSelective = ({ alternatives, key }: BoundStep): boolean =>
  alternatives.length > 0 || key !== undefined;

function bindCondition(
  node: SchemaNode,
  { leaf: name, operator, value }: Condition,
): BoundCondition | undefined {
  const leaf = findChild(node, name);
  if ((leaf?.kind !== 'leaf' && leaf?.kind !== 'leaf-list') || leaf.type.kind === 'empty') return undefined;
  const canonical = operator === '=' ? readValue(leaf, value, LAX) : value;
  return { leaf, operator, value: canonical instanceof Refusal ? value : (scalarText(canonical) ?? value) };
}

function keyIn(list: SchemaNode, conditions: BoundCondition[]): string | undefined {
  const given = new Map(
    conditions.filter(({ operator }) => operator === '=').map(({ leaf, value }) => [leaf.member, value]),
  );
  const complete = list.keys.length > 0 && list.keys.every(({ member }) => given.has(member));
  return complete ? keyOf(list, Object.fromEntries(given)) : undefined;
}
