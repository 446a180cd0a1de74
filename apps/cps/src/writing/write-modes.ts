import type { CpsAction } from '@trunkline/contracts';
import type { DataNode, SchemaNode } from '@trunkline/yang';
import { invalid } from '../errors';
import { type Edit, isKeyless } from './edit';

/** A way to write content into its parent. */
export interface WriteMode {
  /** What the change event calls it. */
  action: CpsAction;
  edit(content: DataNode): Partial<Edit>;
}

const listsIn = ({ children }: DataNode): SchemaNode[] =>
  [...new Set(children.map(({ schema }) => schema))].filter(({ kind }) => kind === 'list');

const each = ({ leaves, children }: DataNode, operation: Edit['operation']): Partial<Edit> => ({
  leaves,
  children: children.map((child) => ({ ...child, operation })),
});

function add({ leaves, children }: DataNode): Partial<Edit> {
  // Entries without keys are numbered after those that are there.
  const created = children.map((child): Edit => ({
    ...child,
    key: isKeyless(child.schema) ? '' : child.key,
    operation: 'create',
  }));
  return { leaves, addsLeaves: true, children: created };
}

function onlyEntries(content: DataNode): DataNode {
  const other =
    Object.keys(content.leaves)[0] ??
    content.children.find(({ schema }) => schema.kind !== 'list')?.schema.member;
  if (other) throw invalid(`${other} is not a list; write it through nodes instead of list-nodes`);
  return content;
}

export const WRITE_MODES = {
  add: { action: 'create', edit: add },
  addEntries: { action: 'replace', edit: (content) => add(onlyEntries(content)) },
  merge: {
    action: 'replace',
    edit: (content) => ({ ...each(content, 'update'), wholeLists: listsIn(content).filter(isKeyless) }),
  },
  // As upstream has it, entries that are not sent stay in a container, and go from a list entry.
  replace: {
    action: 'replace',
    edit: (content) => ({
      ...each(content, 'replace'),
      wholeLists: listsIn(content).filter((list) => content.schema.kind === 'list' || isKeyless(list)),
    }),
  },
  replaceEntries: {
    action: 'replace',
    edit: (content) => ({ children: onlyEntries(content).children, wholeLists: listsIn(content) }),
  },
} satisfies Record<string, WriteMode>;
