import { type Layout, LEVEL } from '@trunkline/cps-path';
import type { Sql } from '@trunkline/database';
import { readSpans, type Snapshot, type Span, topLength } from '../storage/snapshot';
import type { NodeWriter } from './node-writers';

/** Some nodes of an anchor at one version. */
export interface Selection extends Snapshot {
  layout: Layout;
  /** In document order. */
  places: string[];
}

export interface Document {
  selection: Selection;
  writer: NodeWriter;
  /** Text around it, where it is part of a larger answer. */
  before?: string;
  after?: string;
}

export const spansOf = (selection: Selection, depth: number): Span[] =>
  selection.places.map((place) => ({ snapshot: selection, place, depth }));

/** Writes documents one after the other, holding only a page of rows at a time. */
export async function* writeDocuments(
  sql: Sql,
  documents: Document[],
  depth: number,
): AsyncGenerator<string> {
  const spans = documents.flatMap(({ selection }) => spansOf(selection, depth));
  const owners = documents.flatMap(({ selection }, index) => selection.places.map(() => index));
  let current = -1;
  const advanceTo = (index: number): string => {
    let text = '';
    while (current < index) {
      const [done, next] = [documents[current], documents[++current]];
      if (done) text += done.writer.end() + (done.after ?? '');
      if (next) text += (next.before ?? '') + next.writer.start;
    }
    return text;
  };
  for await (const rows of readSpans(sql, spans)) {
    let text = '';
    for (const { span, place, leaves } of rows) {
      text += advanceTo(owners[span] ?? 0);
      const { selection, writer } = documents[current] as Document;
      const level = (place.length - topLength(spans[span]?.place ?? '')) / LEVEL + 1;
      text += writer.node(level, selection.layout.nodeAt(place), leaves);
    }
    yield text;
  }
  yield advanceTo(documents.length);
}
