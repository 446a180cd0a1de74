import { findChild, type Schema, type SchemaNode } from '@trunkline/yang';
import { bindStep } from './binding';
import { parsePath } from './parser';
import { PathError } from './syntax';

/** The way from the root to one node. The last step may also be a leaf, or a whole list, whose key is empty. */
export type Address = { schema: SchemaNode; key: string }[];

/** Reads the path of a node to write. Nothing if the schema has no such node. */
export function addressOf(schema: Schema, text: string): Address | undefined {
  const { anywhere, steps, ancestor, attribute } = parsePath(text);
  if (anywhere || ancestor.length > 0 || attribute)
    throw new PathError(text, 'is a query; give the path of one node, from the root');
  const address: Address = [];
  for (const step of steps) {
    const node = findChild(address.at(-1)?.schema ?? schema.root, step.name);
    if (!node) return undefined;
    const isWhole = step.alternatives.length === 0 && step.number === undefined;
    const key = isWhole ? '' : bindStep(node, step)?.key;
    const keyMissing = isWhole && node.kind === 'list' && step !== steps.at(-1);
    if (key === undefined || keyMissing || step.alternatives.flat().length > node.keys.length)
      throw new PathError(text, `must name ${node.name} ${howToName(node)}`);
    address.push({ schema: node, key });
  }
  return address;
}

export const stepOf = ({ schema, key }: Address[number]): string => `/${schema.member}${key}`;

export const xpathOf = (address: Address): string => address.map(stepOf).join('') || '/';

function howToName({ kind, keys }: SchemaNode): string {
  if (kind !== 'list') return 'without a condition';
  return keys.length > 0 ? `by exactly ${keys.map(({ name }) => `@${name}`).join(' and ')}` : 'by its number';
}
