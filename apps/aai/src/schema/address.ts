import { AaiError } from '../errors';
import { type InventorySchema, isBare, type NodeType } from './inventory-schema';

/** Where a node is, whether or not it exists. */
export interface Address {
  type: NodeType;
  keys: string[];
  parent: Address | undefined;
  /** Canonical: one node has one spelling. */
  uri: string;
}

type Aspect = 'node' | 'relationships' | 'relationship' | 'topology' | 'dependents';

/** What can follow the URI of a node, besides its children and `related-to`. */
const ASPECTS = new Map<string, Aspect>([
  ['', 'node'],
  ['relationship-list', 'relationships'],
  ['relationship-list/relationship', 'relationship'],
  ['topology', 'topology'],
  ['dependents', 'dependents'],
]);

/** `rest` is what follows a node that must be found before the URI can be read on. */
export type Target =
  | { kind: Aspect; address: Address }
  | { kind: 'plural'; type: NodeType; parent: Address | undefined }
  /** Under `/nodes` or `related-to`: a type's nodes wherever they are, or with keys just one. */
  | { kind: 'search'; type: NodeType; keys: string[]; relatedTo: Address | undefined; rest: string[] }
  | { kind: 'id'; id: number; rest: string[] };

/** PostgreSQL indexes values of up to 2,700 bytes. */
const MAX_URI_LENGTH = 2000;

export function addressOf(type: NodeType, keys: string[], parent: Address | undefined): Address {
  const container = isBare(type, parent?.type) ? '' : `/${type.plural}`;
  const uri = `${parent?.uri ?? String(type.under)}${container}/${type.name}/${keys.map(encodeURIComponent).join('/')}`;
  if (uri.length > MAX_URI_LENGTH)
    throw new AaiError(3009, `the URI is longer than ${MAX_URI_LENGTH} characters`);
  return { type, keys, parent, uri };
}

/** The address and those of its ancestors, from the top down. */
export const lineageOf = (address: Address): Address[] => [
  ...(address.parent ? lineageOf(address.parent) : []),
  address,
];

/** Reads a URI, with or without its host and `/aai/vN`. */
export function parseTarget(schema: InventorySchema, uri: string): Target {
  const [namespace = '', ...segments] = segmentsOf(uri);
  if (namespace === 'nodes') return searchIn(schema, segments, undefined) ?? unknown(uri);
  if (namespace === 'resources' && segments[0] === 'id' && /^\d{1,15}$/.test(segments[1] ?? ''))
    return { kind: 'id', id: Number(segments[1]), rest: segments.slice(2) };
  return descend(schema, `/${namespace}`, segments) ?? unknown(uri);
}

/** Reads on from a node. */
export function targetBelow(schema: InventorySchema, address: Address, rest: string[]): Target {
  return descend(schema, address, rest) ?? unknown([address.uri, ...rest].join('/'));
}

function unknown(uri: string): never {
  throw new AaiError(3001, `${uri} names nothing in the schema`);
}

function descend(schema: InventorySchema, from: Address | string, segments: string[]): Target | undefined {
  const [segment = '', ...rest] = segments;
  const [place, parent] = typeof from === 'string' ? [from, undefined] : [from.type.name, from];
  const type = schema.placed(place, segment);
  if (!type) {
    if (!parent) return undefined;
    if (segment === 'related-to') return searchIn(schema, rest, parent);
    const kind = ASPECTS.get(segments.join('/'));
    return kind && { kind, address: parent };
  }
  if (rest.length === 0) return { kind: 'plural', type, parent };
  if (!isBare(type, parent?.type) && rest.shift() !== type.name) return undefined;
  if (rest.length < type.keys.length) return undefined;
  return descend(schema, addressOf(type, rest.splice(0, type.keys.length), parent), rest);
}

function searchIn(
  schema: InventorySchema,
  [first = '', ...rest]: string[],
  relatedTo: Address | undefined,
): Target | undefined {
  const type = schema.withPlural(first) ?? schema.named(first);
  if (type?.plural === first && rest[0] === type.name) rest.shift();
  if (!type || (rest.length > 0 && rest.length < type.keys.length)) return undefined;
  return { kind: 'search', type, keys: rest.splice(0, type.keys.length), relatedTo, rest };
}

export function parseAddress(schema: InventorySchema, uri: string): Address {
  const target = parseTarget(schema, uri);
  if (target.kind !== 'node') throw new AaiError(3009, `${uri} is not the URI of one node`);
  return target.address;
}

function segmentsOf(uri: string): string[] {
  const path = uri.replace(/\?.*/s, '').replace(/^(https?:\/\/[^/]+)?\/*aai\/+(v\d+|latest)/, '');
  try {
    const segments = path.split('/').filter(Boolean);
    if (!path.includes('%')) return segments;
    if (!path.includes('%00')) return segments.map(decodeURIComponent);
  } catch {
    // Refused below.
  }
  throw new AaiError(3008, uri);
}
