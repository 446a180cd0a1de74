import type { Sql } from '@trunkline/database';
import { own } from '@trunkline/runtime';
import { findChild, xmlLeaves } from '@trunkline/yang';
import { readSpans } from '../storage/snapshot';
import { parseLeaves } from '../storage/stored-tree';
import { type Selection, spansOf } from './documents';

/** The distinct values that the selected nodes have for a leaf, each under the leaf's name. */
export async function* writeAttribute(
  sql: Sql,
  selection: Selection,
  name: string,
  xml = false,
): AsyncGenerator<string> {
  const seen = new Set<string>();
  if (!xml) yield '[';
  for await (const rows of readSpans(sql, spansOf(selection, 0))) {
    let text = '';
    for (const { place, leaves } of rows) {
      const node = selection.layout.nodeAt(place);
      const member = findChild(node, name)?.member ?? '';
      const value = own(parseLeaves(leaves), member);
      if (value === undefined) continue;
      const item = xml ? xmlLeaves(node, { [member]: value }) : JSON.stringify({ [member]: value });
      if (!seen.has(item)) text += xml || seen.size === 0 ? item : `,${item}`;
      seen.add(item);
    }
    yield text;
  }
  if (!xml) yield ']';
}
