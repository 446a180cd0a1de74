import {
  type Json,
  type JsonObject,
  LAX,
  qualifiedName,
  readValue,
  Refusal,
  type SchemaNode,
} from '@trunkline/yang';

type Type = SchemaNode['type'];

const TEXTS = [
  'a',
  'b',
  '',
  '10.0.0.1',
  '10.0.0.0/8',
  '2001:db8::1',
  '2001:db8::/32',
  '00:11:22:aa:bb:cc',
  'AAAA',
];
const MORE_TEXTS = [
  '2026-01-01T00:00:00Z',
  '$0$word',
  '*',
  '0:1:1',
  '1.3.6',
  '123e4567-e89b-12d3-a456-426614174000',
];

/** Random configuration for any schema: mostly as the schema wants it, with a slip now and then. */
export class DocumentMaker {
  /** `random` gives numbers from 0 to below 1. */
  constructor(private readonly random: () => number) {}

  document(tops: SchemaNode[]): JsonObject {
    return this.members([this.oneOf(tops)], 1);
  }

  private members(body: readonly SchemaNode[], chance = 0.3): JsonObject {
    const members: JsonObject = {};
    for (const node of body) {
      const needed = node.mandatory || node.minElements > 0 || node.parent?.keys.includes(node);
      if (!node.config || this.random() >= (needed ? 0.98 : node.isInterior ? chance * 2 : chance)) continue;
      if (node.kind !== 'choice') members[qualifiedName(node)] = this.content(node);
      else if (node.body.length > 0) Object.assign(members, this.members(this.oneOf(node.body).body, 0.8));
    }
    return members;
  }

  private content(node: SchemaNode): Json {
    const one = (): Json => (node.kind.startsWith('leaf') ? this.value(node) : this.members(node.body));
    return node.kind.endsWith('list') ? Array.from({ length: this.random() < 0.2 ? 2 : 1 }, one) : one();
  }

  private value(leaf: SchemaNode): Json {
    const all = candidates(leaf, leaf.type);
    const fitting = all.filter((value) => !(readValue(leaf, value, LAX) instanceof Refusal));
    return this.oneOf(fitting.length > 0 && this.random() < 0.98 ? fitting : all);
  }

  private oneOf<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random() * items.length)] as Item;
  }
}

function candidates(leaf: SchemaNode, type: Type | undefined): Json[] {
  switch (type?.kind) {
    case 'number': {
      const edges = type.range.intervals.flatMap(([low, high]) => [low - 1n, low, high, high + 1n]);
      return edges.map((edge) => (type.quoted ? String(edge) : Number(edge)));
    }
    case 'union':
      return type.members.flatMap((member) => candidates(leaf, member));
    case 'leafref':
      return candidates(leaf, type.target);
    case 'enumeration':
    case 'bits':
      return [...type.names.keys(), 'unheard-of'];
    case 'identityref':
      return [...leaf.schema.identities.keys()];
    case 'boolean':
      return [true, false];
    case 'empty':
      return [[null]];
    default:
      return [...TEXTS, ...MORE_TEXTS];
  }
}
