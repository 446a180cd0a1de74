import { type Layout, listOf, placeIn, positionOf } from '@trunkline/cps-path';
import type { DataNode } from '@trunkline/yang';
import type { NewRow } from '../storage/anchor-rows';
import type { StoredRow } from '../storage/snapshot';
import { leavesText } from '../storage/stored-tree';
import { isKeyless } from './edit';

/** The position of a node that follows another in its list. An entry without keys stands at its number. */
export function positionAfter(previous: number, { schema, key }: DataNode): number {
  if (schema.kind !== 'list') return 0;
  return isKeyless(schema) && key ? Number(key.slice(1, -1)) : previous + 1;
}

/** Turns trees into rows. Entries keep the positions that they have among `stored` as far as their order allows. */
export class Placement {
  private readonly positions: Map<string, number>;

  constructor(
    private readonly layout: Layout,
    private readonly stored: StoredRow[] = [],
  ) {
    this.positions = new Map(stored.map(({ place, key }) => [listOf(place) + key, positionOf(place)]));
  }

  *subtree(node: DataNode, place: string): Generator<NewRow> {
    const { schema, leaves, children } = node;
    yield { place, key: isKeyless(schema) ? `[${positionOf(place)}]` : node.key, schema, leaves };
    if (children.length > 0) yield* this.children(children, place);
  }

  *children(nodes: DataNode[], parent: string): Generator<NewRow> {
    const last = new Map<DataNode['schema'], number>();
    for (const node of nodes) {
      const list = this.layout.listIn(parent, node.schema);
      const kept = this.positions.size > 0 ? this.positions.get(list + node.key) : undefined;
      const position = Math.max(positionAfter(last.get(node.schema) ?? 0, node), kept ?? 0);
      last.set(node.schema, position);
      yield* this.subtree(node, placeIn(list, position));
    }
  }

  /** What turns the stored rows into the wanted ones. Rows that stay the same are not touched. */
  difference(wanted: Iterable<NewRow>): { retired: string[]; added: NewRow[] } {
    const left = new Map(this.stored.map((row) => [row.place, row]));
    const added = [];
    for (const row of wanted) {
      const old = left.get(row.place);
      if (old?.key === row.key && old.leaves === leavesText(row.schema, row.leaves)) left.delete(row.place);
      else added.push(row);
    }
    return { retired: [...left.keys()], added };
  }
}
