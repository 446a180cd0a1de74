import { BEYOND, KINDS_PER_ANCHOR, LEVEL, listOf, positionOf, siblingSql } from '@trunkline/cps-path';
import type { Transaction } from '@trunkline/database';
import type { JsonObject, SchemaNode } from '@trunkline/yang';
import type { Anchor } from '../admin/anchors';
import { readInIndexOrder, readSpans, type Span, type StoredRow } from './snapshot';
import { leavesText } from './stored-tree';

export interface NewRow {
  place: string;
  key: string;
  schema: SchemaNode;
  leaves: JsonObject;
}

export interface FoundRow {
  place: string;
  leaves: string;
}

/** Small enough for the socket's buffer, so that the server stores one batch while the next is made. */
const BATCH_ROWS = 1000;

/** The rows of one locked anchor, on their way to its next version. */
export class AnchorRows {
  /** Whether any row was added or retired. */
  changed = false;

  constructor(
    private readonly transaction: Transaction,
    readonly anchor: Anchor,
    readonly version: string,
  ) {
    readInIndexOrder(transaction);
  }

  async find(wanted: { schema: SchemaNode; list: string; key: string }[]): Promise<(FoundRow | undefined)[]> {
    if (wanted.length === 0) return [];
    const { id, layout } = this.anchor;
    const rows = await this.transaction.query<FoundRow & { n: number }>(
      `SELECT w.n::int, f.place, f.leaves
       FROM (SELECT $1::int AS id) a, unnest($2::int[], $3::text[], $4::text[]) WITH ORDINALITY w (number, list, wanted, n),
       LATERAL (SELECT place, leaves FROM cps.node WHERE ${siblingSql('w.number', 'w.list', 'w.wanted')} OFFSET 0) f`,
      [
        id,
        wanted.map(({ schema }) => layout.numberOf(schema)),
        wanted.map(({ list }) => list),
        wanted.map(({ key }) => key),
      ],
    );
    const found = new Map(rows.map((row) => [row.n - 1, row]));
    return wanted.map((_, index) => found.get(index));
  }

  /** The position of the last node in each of these lists that has one. */
  async lastPositions(lists: string[]): Promise<Map<string, number>> {
    if (lists.length === 0) return new Map();
    const rows = await this.transaction.query<{ place: string }>(
      `SELECT left(f.place, (length(list) / ${LEVEL} + 1) * ${LEVEL}) AS place FROM unnest($2::text[]) list,
       LATERAL (SELECT place FROM cps.node WHERE anchor_id = $1 AND place > list AND place < list || '${BEYOND}'
         ORDER BY place DESC LIMIT 1) f`,
      [this.anchor.id, [...new Set(lists)]],
    );
    return new Map(rows.map(({ place }) => [listOf(place), positionOf(place)]));
  }

  spanOf(place: string): Span {
    return { snapshot: { anchorId: this.anchor.id, version: this.version }, place, depth: Infinity };
  }

  /** All that is at and under each of these places or lists. */
  async subtrees(places: string[]): Promise<StoredRow[][]> {
    const found = places.map((): StoredRow[] => []);
    const spans = places.map((place) => this.spanOf(place));
    for await (const rows of readSpans(this.transaction, spans))
      for (const row of rows) found[row.span]?.push(row);
    return found;
  }

  /** Moves single rows, and whole subtrees or lists, into the past. */
  async retire(rows: string[], subtrees: string[]): Promise<void> {
    if (rows.length + subtrees.length === 0) return;
    const [retired] = await this.transaction.query<{ any: boolean }>(
      `WITH gone AS (
         DELETE FROM cps.node WHERE ctid = ANY (ARRAY(
           SELECT f.ctid FROM unnest($3::text[], $4::text[]) s (low, high),
           LATERAL (SELECT ctid FROM cps.node WHERE anchor_id = $1 AND place BETWEEN s.low AND s.high OFFSET 0) f))
         RETURNING born, place, key, leaves),
       kept AS (INSERT INTO cps.past_node (born, died, anchor_id, place, key, leaves)
         SELECT born, $2, $1, place, key, leaves FROM gone)
       SELECT EXISTS (SELECT FROM gone) AS any`,
      [
        this.anchor.id,
        this.version,
        [...rows, ...subtrees],
        [...rows, ...subtrees.map((place) => place + BEYOND)],
      ],
    );
    this.changed ||= retired?.any ?? false;
  }

  async insert(rows: IteratorObject<NewRow>): Promise<void> {
    let storing: Promise<unknown> | undefined;
    for (let batch = nextBatch(rows); batch.length > 0; batch = nextBatch(rows)) {
      this.changed = true;
      const previous = storing;
      storing = this.store(batch);
      // If the one before fails, so does this one, and only the first failure counts.
      storing.catch(() => undefined);
      await previous;
    }
    await storing;
  }

  private store(rows: NewRow[]): Promise<unknown> {
    const { id, layout } = this.anchor;
    const termsOf = ({ schema, leaves }: NewRow): number[] =>
      layout.termsOf(schema, leaves).map((term) => term ^ id);
    // The driver's escaping of arrays would cost a third of the write. No line here holds a line break.
    const lines = (text: (row: NewRow) => string): string => rows.map(text).join('\n');
    return this.transaction.query(
      `INSERT INTO cps.node (kind, born, anchor_id, place, key, leaves, terms)
       SELECT $1::int::bigint * ${KINDS_PER_ANCHOR} + number, $2, $1, coalesce(place, ''), key, leaves, terms::int[]
       FROM ROWS FROM (unnest($3::int[]), string_to_table($4, chr(10)), json_array_elements_text($5),
         string_to_table($6, chr(10)), string_to_table($7, chr(10))) r (number, place, key, leaves, terms)`,
      [
        id,
        this.version,
        `{${rows.map(({ schema }) => layout.numberOf(schema)).join()}}`,
        lines(({ place }) => place),
        JSON.stringify(rows.map(({ key }) => key)),
        lines(({ schema, leaves }) => leavesText(schema, leaves)),
        lines((row) => `{${termsOf(row).join()}}`),
      ],
    );
  }
}

/** Unlike `take`, it leaves the iterator open. */
function nextBatch(rows: Iterator<NewRow>): NewRow[] {
  const batch = [];
  for (let next = rows.next(); !next.done; next = rows.next())
    if (batch.push(next.value) === BATCH_ROWS) break;
  return batch;
}
