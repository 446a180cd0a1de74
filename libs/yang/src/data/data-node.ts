import { own } from '@trunkline/runtime';
import { DataError, excerpt } from '../errors';
import { choiceBetween, type SchemaNode } from '../schema/schema';
import { type Notation, readValue, Refusal, type Scalar } from '../types/values';
import { type Json, type JsonObject, scalarText } from './json-text';

/** The root, a container or a list entry. */
export interface DataNode {
  schema: SchemaNode;
  /** A list entry's keys, as `[@a='1' and @b='2']`; its number, as `[1]`, if the list has none; otherwise empty. */
  key: string;
  /** Leaves, leaf-lists and anydata by their `member`, in canonical form. */
  leaves: JsonObject;
  children: DataNode[];
}

export const emptyNode = (schema: SchemaNode, key = ''): DataNode => ({
  schema,
  key,
  leaves: {},
  children: [],
});

/** The predicate for an entry with these leaves: keys sorted by name, and quotes doubled. */
export function keyOf(list: SchemaNode, leaves: JsonObject): string {
  const names = list.keys.map(({ member }) => member);
  const pieces = [];
  for (const name of names.length > 1 ? names.sort() : names) {
    const value = (scalarText(own(leaves, name)) ?? '').replaceAll("'", "''");
    pieces.push(pieces.length === 0 ? '[@' : "' and @", name, "='", value);
  }
  pieces.push("']");
  // Joined, not added up, so that a large tree holds one string for each key instead of its pieces.
  return pieces.join('');
}

/** A fault below the node being read. The path is put together only as the error passes up through the readers. */
export const faultAt = (step: string, problem: string): DataError =>
  new DataError(step && `/${step}`, problem);

export function withinPath<Result>(path: () => string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof DataError ? new DataError(path() + error.place, error.problem) : error;
  }
}

export function checkedValue(leaf: SchemaNode, value: Json, notation: Notation): Scalar {
  const result = readValue(leaf, value, notation);
  if (!(result instanceof Refusal)) return result;
  const shown = typeof value === 'string' ? excerpt(value) : JSON.stringify(value).slice(0, 80);
  throw faultAt(leaf.member, `${shown} ${result.reason}`);
}

export function unknownMember(parent: SchemaNode, written: string): DataError {
  const namesakes = [...parent.children.values()].filter(({ name }) => name === written.split(':').at(-1));
  const hint =
    namesakes.length > 0
      ? `; write ${namesakes.map(({ module, name }) => `${module.name}:${name}`).join(' or ')}`
      : '';
  return faultAt('', `the schema has no node ${excerpt(written)} here${hint}`);
}

/** Reads a container or entry with `fill`, and checks its keys and choices. `number` counts entries from 1. */
export function readChild(schema: SchemaNode, number: number, fill: (node: DataNode) => void): DataNode {
  const node = emptyNode(schema);
  const missingKey = (): SchemaNode | undefined =>
    schema.keys.find(({ member }) => !Object.hasOwn(node.leaves, member));
  const key = (): string => {
    if (schema.kind !== 'list') return '';
    return schema.keys.length > 0 && !missingKey() ? keyOf(schema, node.leaves) : `[${number}]`;
  };
  withinPath(
    () => `/${schema.member}${key()}`,
    () => {
      fill(node);
      const missing = missingKey();
      if (missing) throw faultAt('', `the key ${missing.member} is missing`);
      checkSiblings(node);
    },
  );
  node.key = key();
  if (node.children.length > 0) node.children = node.children.slice();
  return node;
}

/** Refuses a node given twice, and nodes from two cases of one choice. */
export function checkSiblings({ schema, leaves, children }: DataNode): void {
  const steps = children.length > 1 ? new Set<string>() : undefined;
  for (const child of children) {
    const step = child.schema.member + child.key;
    if (steps?.has(step)) throw faultAt(step, 'is given twice');
    steps?.add(step);
  }
  if (!schema.body.some(({ kind }) => kind === 'choice')) return;
  const inCases = new Set(children.map((child) => child.schema).filter(({ cases }) => cases.length > 0));
  for (const member in leaves) {
    const leaf = schema.children.get(member);
    if (leaf?.cases.length) inCases.add(leaf);
  }
  for (const one of inCases) {
    for (const other of inCases) {
      const choice = choiceBetween(one, other);
      if (choice)
        throw faultAt(
          '',
          `${one.member} and ${other.member} are different cases of the choice ${choice.name}`,
        );
    }
  }
}
