import { setImmediate } from 'node:timers/promises';
import { BEYOND, LEVEL } from '@trunkline/cps-path';
import type { Database, Sql, Transaction } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';

/** How long the rows of a superseded version are kept for reads that are under way. */
export const GRACE_MINUTES = 15;

const PAGE_ROWS = 4000;
const PAGE_SPANS = 1000;

/** An anchor's data at one version. It can be read piece by piece, with no transaction held meanwhile. */
export interface Snapshot {
  anchorId: number;
  version: string;
}

/** A node or a whole list, with as many levels below it as `depth` says. The root's place stands for all top nodes. */
export interface Span {
  snapshot: Snapshot;
  place: string;
  depth: number;
}

export interface StoredRow {
  /** The index of the span that it is in. */
  span: number;
  place: string;
  key: string;
  /** A JSON object. */
  leaves: string;
}

const IN_SPAN = `anchor_id = s.anchor AND place BETWEEN s.low AND s.high AND born <= s.version
  AND length(place) <= s.longest`;

const EVERY_ROW = `SELECT place, key, leaves FROM cps.node WHERE ${IN_SPAN} ORDER BY place`;

const firstRow = (condition: string): string => `SELECT place, key, leaves, born FROM cps.node
  WHERE anchor_id = s.anchor AND ${condition} AND place <= s.high ORDER BY place LIMIT 1`;

/** Goes from row to row, jumping over what lies below the deepest level that is wanted. */
const UPPER_ROWS = `
  WITH RECURSIVE walk AS (
    (${firstRow('place >= s.low')})
    UNION ALL
    SELECT next.* FROM walk, LATERAL (${firstRow(
      `place > CASE WHEN length(walk.place) < s.longest THEN walk.place ELSE left(walk.place, s.longest) || '${BEYOND}' END`,
    )}) next)
  SELECT place, key, leaves FROM walk WHERE born <= s.version AND length(place) <= s.longest`;

/** The past is looked at only if the anchor has changed since. */
const pageOf = (currentRows: string): string => `
  SELECT (s.n + $6)::int AS span, r.place, r.key, r.leaves
  FROM unnest($1::int[], $2::bigint[], $3::text[], $4::text[], $5::int[])
    WITH ORDINALITY s (anchor, version, low, high, longest, n),
  LATERAL (
    (${currentRows} LIMIT ${PAGE_ROWS})
    UNION ALL
    (SELECT place, key, leaves FROM cps.past_node WHERE ${IN_SPAN} AND died > s.version
       AND s.version < (SELECT version FROM cps.anchor WHERE id = s.anchor) ORDER BY place LIMIT ${PAGE_ROWS})
    ORDER BY place LIMIT ${PAGE_ROWS}) r
  ORDER BY s.n, r.place LIMIT ${PAGE_ROWS}`;

/** The length of the places of a span's uppermost nodes. */
export const topLength = (place: string): number => Math.max(1, Math.ceil(place.length / LEVEL)) * LEVEL;

const isOneRow = ({ place, depth }: Span): boolean => depth === 0 && place.length === topLength(place);

/** Until new rows are analysed, the planner would fetch a whole range and sort it to get its first few. */
export function readInIndexOrder(transaction: Transaction): void {
  transaction.write('SET LOCAL enable_bitmapscan = off');
}

/** For pages of rows outside a write. Each takes a connection only while it is fetched. */
export const scanning = (database: Database): Sql => ({
  query: (text, values) =>
    database.transaction((transaction) => {
      readInIndexOrder(transaction);
      return transaction.query(text, values);
    }),
});

/** The rows of each span in document order, a page at a time. The next page is fetched while this one is used. */
export async function* readSpans(sql: Sql, spans: Span[]): AsyncGenerator<StoredRow[]> {
  const deadline = Date.now() + (GRACE_MINUTES - 1) * 60_000;
  const statement = pageOf(
    spans.some((span) => span.depth < Infinity && !isOneRow(span)) ? UPPER_ROWS : EVERY_ROW,
  );
  const fetch = (first: number, after?: string): Promise<StoredRow[]> => {
    const some = spans.slice(first, first + PAGE_SPANS);
    const rows = sql.query<StoredRow>(statement, [
      some.map(({ snapshot }) => snapshot.anchorId),
      some.map(({ snapshot }) => snapshot.version),
      some.map(({ place }, index) => (index === 0 && after !== undefined ? `${after} ` : place)),
      some.map((span) => (isOneRow(span) ? span.place : span.place + BEYOND)),
      some.map(({ place, depth }) => topLength(place) + Math.min(depth, 1000) * LEVEL),
      first - 1,
    ]);
    // Nobody waits for it if the caller has gone away.
    rows.catch(() => undefined);
    return rows;
  };
  for (let first = 0, next = spans.length > 0 ? fetch(0) : undefined; next;) {
    const rows = await next;
    if (Date.now() > deadline) throw new DomainError('unavailable', 'The answer was read too slowly');
    const last = rows[PAGE_ROWS - 1];
    first = last?.span ?? first + PAGE_SPANS;
    next = first < spans.length ? fetch(first, last?.place) : undefined;
    // Lets that query leave before the work on these rows begins.
    if (next) await setImmediate();
    yield rows;
  }
}
