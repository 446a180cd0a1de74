import type { DataNode } from '../data/data-node';
import type { Json } from '../data/json-text';
import type { SchemaNode } from '../schema/schema';
import { type Instance, subtreeOf } from '../xpath/instance';

export const instanceOf = (
  schema: SchemaNode,
  parent: Instance | undefined,
  implicit: boolean,
  value?: Json,
): Instance => ({
  schema,
  parent,
  children: [],
  key: '',
  value,
  implicit,
  order: parent?.order ?? 0,
});

/** The case of a choice that has data of its own. */
export function chosenCase(parent: Instance, choice: SchemaNode): SchemaNode | undefined {
  const level = choice.cases.length;
  const chosen = parent.children.find(
    ({ schema, implicit }) => !implicit && schema.cases[level]?.[0] === choice,
  );
  return chosen?.schema.cases[level]?.[1];
}

/** The tree on which constraints are evaluated (RFC 7950, 6.4.1): the data, defaults, and containers without presence. */
export function accessibleTree(data: DataNode): { root: Instance; hasState: boolean } {
  const root = fromData(data, undefined);
  const explicit = subtreeOf(root);
  const hasState = explicit.some(({ schema }) => !schema.config);
  for (const node of explicit) addImplicit(node, node.schema.body, hasState);
  for (const [order, node] of subtreeOf(root).entries()) node.order = order;
  return { root, hasState };
}

function fromData({ schema, key, leaves, children }: DataNode, parent: Instance | undefined): Instance {
  const node = { ...instanceOf(schema, parent, false), key };
  for (const [member, value] of Object.entries(leaves)) {
    const leaf = schema.children.get(member);
    if (!leaf) continue;
    for (const one of leaf.kind === 'leaf-list' && Array.isArray(value) ? value : [value])
      node.children.push(instanceOf(leaf, node, false, one));
  }
  for (const child of children) node.children.push(fromData(child, node));
  return node;
}

function addImplicit(parent: Instance, body: readonly SchemaNode[], withState: boolean): void {
  for (const schema of body) {
    if (!schema.config && !withState) continue;
    if (schema.kind === 'choice') {
      addImplicit(parent, (chosenCase(parent, schema) ?? schema.defaultCase)?.body ?? [], withState);
      continue;
    }
    const isPlainContainer = schema.kind === 'container' && !schema.presence;
    if (!isPlainContainer && schema.defaults.length === 0) continue;
    if (parent.children.some((child) => child.schema === schema)) continue;
    for (const value of isPlainContainer ? [undefined] : schema.defaults) {
      const node = instanceOf(schema, parent, true, value);
      parent.children.push(node);
      addImplicit(node, schema.body, withState);
    }
  }
}
