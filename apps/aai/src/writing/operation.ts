import { AaiError } from '../errors';
import { type Address, lineageOf, parseTarget } from '../schema/address';
import type { InventorySchema } from '../schema/inventory-schema';
import {
  modelAddressOf,
  type NodeInput,
  readNode,
  readRelationship,
  type RelationshipInput,
} from './node-input';

export interface RawOperation {
  action: 'put' | 'patch' | 'delete';
  uri: string;
  body: unknown;
}

export type Operation =
  | { kind: 'put' | 'patch'; address: Address; input: NodeInput }
  | { kind: 'delete'; address: Address; version: string | undefined }
  | { kind: 'relate' | 'unrelate'; address: Address; relationship: RelationshipInput };

export function readOperation(schema: InventorySchema, { action, uri, body }: RawOperation): Operation {
  const target = parseTarget(schema, uri);
  if (target.kind === 'relationship' && action !== 'patch') {
    const kind = action === 'put' ? 'relate' : 'unrelate';
    return { kind, address: target.address, relationship: readRelationship(schema, body) };
  }
  if (target.kind !== 'node') throw new AaiError(3100, `${action.toUpperCase()} needs the URI of one node`);
  const { address } = target;
  if (action !== 'delete') return { kind: action, address, input: readNode(schema, address, body) };
  return {
    kind: 'delete',
    address,
    version: new URLSearchParams(uri.split('?')[1]).get('resource-version') || undefined,
  };
}

/** The nodes that an operation changes, and the others that it will look at. */
export function addressesIn(
  schema: InventorySchema,
  operation: Operation,
): { written: Address[]; read: Address[] } {
  const inputs = 'input' in operation ? withDescendants(operation.input) : [];
  return {
    written: [operation.address, ...inputs.map(({ address }) => address)],
    read: [
      ...lineageOf(operation.address),
      ...('relationship' in operation ? [operation.relationship.target] : []),
      ...inputs.flatMap(({ relationships = [] }) => relationships.map(({ target }) => target)),
      ...inputs.flatMap(({ address, properties }) => modelAddressOf(schema, address.type, properties) ?? []),
    ],
  };
}

const withDescendants = (input: NodeInput): NodeInput[] => [
  input,
  ...[...input.children.values()].flat().flatMap(withDescendants),
];
