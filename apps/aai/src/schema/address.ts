import { AaiError } from '../errors';
import { type InventorySchema, isChildOf, type NodeType } from './inventory-schema';

/** Where a node is, whether or not it exists. */
export interface Address {
  type: NodeType;
  keys: string[];
  parent: Address | undefined;
  /** Canonical: one node has one spelling. */
  uri: string;
}

export type Target =
  | { kind: 'node' | 'relationships' | 'relationship'; address: Address }
  | { kind: 'plural'; type: NodeType; parent: Address | undefined }
  /** Under `/nodes`: a type's nodes wherever they are, or with keys just one. */
  | { kind: 'search'; type: NodeType; keys: string[] };

/** PostgreSQL indexes values of up to 2,700 bytes. */
const MAX_URI_LENGTH = 2000;

export function addressOf(type: NodeType, keys: string[], parent: Address | undefined): Address {
  const uri = `${parent?.uri ?? String(type.under)}/${type.plural}/${type.name}/${keys.map(encodeURIComponent).join('/')}`;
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
  const [namespace, ...segments] = segmentsOf(uri);
  const unknown = (): AaiError => new AaiError(3001, `${uri} names nothing in the schema`);
  if (namespace === 'nodes') {
    const first = segments.shift() ?? '';
    const type = schema.withPlural(first) ?? schema.named(first);
    if (type?.plural === first && segments[0] === type.name) segments.shift();
    if (!type || (segments.length > 0 && segments.length !== type.keys.length)) throw unknown();
    return { kind: 'search', type, keys: segments };
  }

  let address: Address | undefined;
  for (let plural = segments.shift(); plural !== undefined; plural = segments.shift()) {
    if (address && plural === 'relationship-list') {
      if (segments.length === 0) return { kind: 'relationships', address };
      if (segments.join('/') === 'relationship') return { kind: 'relationship', address };
    }
    const type = schema.withPlural(plural);
    if (!type || !(address ? isChildOf(type, address.type) : type.under === `/${namespace ?? ''}`))
      throw unknown();
    if (segments.length === 0) return { kind: 'plural', type, parent: address };
    if (segments.shift() !== type.name || segments.length < type.keys.length) throw unknown();
    address = addressOf(type, segments.splice(0, type.keys.length), address);
  }
  if (!address) throw unknown();
  return { kind: 'node', address };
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
