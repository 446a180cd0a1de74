import { type JsonObject, scalarText, type Schema, type SchemaNode, schemaPath } from '@trunkline/yang';

/*
 * Each container and list entry is one row, and its `place` says where it stands. A place has one level for each node
 * from the top down: the number of its schema node, then its position in its list, both in base 36. So places sort
 * in document order, a subtree is a range, and an ancestor is a prefix. The root's place is empty.
 * All of this is stored, the hash of terms included, and cannot change without a migration.
 */
const NUMBER_WIDTH = 4;
export const POSITION_WIDTH = 6;
export const LEVEL = NUMBER_WIDTH + POSITION_WIDTH;
/** After a place or a list, it sorts behind everything that is in there. */
export const BEYOND = '~';
/** A row's `kind` is its anchor's id times this, plus the number of its schema node. */
export const KINDS_PER_ANCHOR = 2 ** 21;

/** Containers have position 0. */
export const placeIn = (list: string, position: number): string =>
  list + position.toString(36).padStart(POSITION_WIDTH, '0');

export const listOf = (place: string): string => place.slice(0, -POSITION_WIDTH);

export const positionOf = (place: string): number => Number.parseInt(place.slice(-POSITION_WIDTH), 36);

const interiorNodes = (node: SchemaNode): SchemaNode[] => [
  node,
  ...[...node.children.values()].filter((child) => child.isInterior).flatMap(interiorNodes),
];

/** Numbers the root, containers and lists of a schema. */
export class Layout {
  readonly nodes: SchemaNode[];
  private readonly codes = new Map<SchemaNode, { number: number; code: string }>();
  private readonly byCode = new Map<string, SchemaNode>();

  /** `paths` gives the numbers. It is stored with the schema, so that they never depend on the compiler. */
  constructor(
    readonly schema: Schema,
    readonly paths = interiorNodes(schema.root).map(schemaPath),
  ) {
    this.nodes = interiorNodes(schema.root);
    const numbers = new Map(paths.map((path, number) => [path, number]));
    for (const node of this.nodes) {
      const number = numbers.get(schemaPath(node));
      if (number === undefined) continue;
      const code = node.parent ? number.toString(36).padStart(NUMBER_WIDTH, '0') : '';
      this.codes.set(node, { number, code });
      this.byCode.set(code, node);
    }
  }

  numberOf(node: SchemaNode): number {
    return this.entryOf(node).number;
  }

  /** What the places of a node's instances under one parent begin with. */
  listIn(parent: string, node: SchemaNode): string {
    return parent + this.entryOf(node).code;
  }

  nodeAt(place: string): SchemaNode {
    const node = this.byCode.get(place.slice(-LEVEL, -POSITION_WIDTH));
    if (!node) throw new Error(`The schema has no node for the place ${place}`);
    return node;
  }

  /** A hash of "this leaf has this value", by which the index of terms finds candidates. */
  termOf(node: SchemaNode, leaf: string, value: string): number {
    return fnv1a(fnv1a(fnv1a(0x811c9dc5, this.entryOf(node).code), leaf), value);
  }

  termsOf(node: SchemaNode, leaves: JsonObject): number[] {
    const terms = [];
    for (const leaf in leaves) {
      const content = leaves[leaf];
      for (const value of Array.isArray(content) ? content : [content]) {
        const text = scalarText(value);
        if (text !== undefined) terms.push(this.termOf(node, leaf, text));
      }
    }
    return terms;
  }

  private entryOf(node: SchemaNode): { number: number; code: string } {
    const entry = this.codes.get(node);
    if (!entry) throw new Error(`${schemaPath(node)} has no number`);
    return entry;
  }
}

function fnv1a(seed: number, text: string): number {
  let hash = seed;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}
