import type { Address } from '@trunkline/cps-path';
import { type DataNode, emptyNode, type SchemaNode } from '@trunkline/yang';

/** What a write does to a node. Every write is one tree of these, from the root down. Plain data is merged. */
export interface Edit extends DataNode {
  /**
   * `update` merges into a node that must exist. `create` and `replace` take everything below as data.
   * `remove` without a key takes a whole list.
   */
  operation?: 'update' | 'create' | 'replace' | 'remove';
  children: Edit[];
  /** The leaves must not be set yet. */
  addsLeaves?: boolean;
  /** Leaves to take away. They must be set. */
  removedLeaves?: string[];
  /** Lists that afterwards hold just the entries among `children`, in that order. */
  wholeLists?: SchemaNode[];
}

export const isKeyless = ({ kind, keys }: SchemaNode): boolean => kind === 'list' && keys.length === 0;

/** An edit of the root that leads to the node at an address, and there does what `edit` says. */
export function editAt(root: SchemaNode, address: Address, edit: Partial<Edit>): Edit {
  const nodes = [{ schema: root, key: '' }, ...address].map(({ schema, key }): Edit => ({
    ...emptyNode(schema, key),
    operation: 'update',
  }));
  const last = { ...nodes.pop(), ...edit, ...address.at(-1) } as Edit;
  return nodes.reduceRight((child, parent) => ({ ...parent, children: [child] }), last);
}
