import { Injectable } from '@nestjs/common';
import type { CpsAction } from '@trunkline/contracts';
import { type Address, addressOf, xpathOf } from '@trunkline/cps-path';
import { Database, type Transaction } from '@trunkline/database';
import { validateTree, withinPath } from '@trunkline/yang';
import { type Anchor, type AnchorName, Anchors } from '../admin/anchors';
import { anchorNotFound, invalid, nodeNotFound } from '../errors';
import { ChangeEvents } from '../events/change-events';
import type { Content } from '../http/content';
import { AnchorRows } from '../storage/anchor-rows';
import { loadTree, parseLeaves, toData } from '../storage/stored-tree';
import { type Edit, editAt } from './edit';
import { Editor } from './editor';
import { Turns } from './turns';
import type { WriteMode } from './write-modes';

export interface WriteOptions {
  /** An ISO 8601 instant. */
  observedAt?: string;
  dryRun?: boolean;
  strict?: boolean;
}

interface Change extends WriteOptions {
  action: CpsAction;
  xpath: string;
  removesAnchor?: boolean;
}

/** Rolls a dry run back. */
class DryRunPassed extends Error {}

/** Each write is one transaction: the rows, the anchor's next version, its history record and its event. */
@Injectable()
export class DataWriter {
  private readonly turns = new Turns<number>();

  constructor(
    private readonly database: Database,
    private readonly anchors: Anchors,
    private readonly events: ChangeEvents,
  ) {}

  async write(
    name: AnchorName,
    xpath: string,
    content: Content,
    mode: WriteMode,
    options: WriteOptions,
  ): Promise<void> {
    const anchor = await this.anchors.get(name);
    const { root } = anchor.layout.schema;
    const address = addressIn(anchor, xpath);
    const parent = address.at(-1) ?? { schema: root, key: '' };
    if (parent.schema !== root && parent.schema.kind !== 'container' && parent.key === '')
      throw invalid(`The xpath must name the parent of the data, and ${xpath} is a ${parent.schema.kind}`);
    const data = withinPath(
      () => (address.length > 0 ? xpathOf(address) : ''),
      () => content(parent.schema),
    );
    if (data.children.length + Object.keys(data.leaves).length === 0)
      throw invalid('The body holds no data nodes');
    const change = { ...options, action: mode.action, xpath: xpathOf(address) };
    await this.edit(anchor, editAt(root, address, mode.edit(data)), change);
  }

  /** Afterwards the anchor holds this content and nothing else. It may be empty. */
  async replaceAll(name: AnchorName, content: Content): Promise<void> {
    const anchor = await this.anchors.get(name);
    const { root } = anchor.layout.schema;
    const { leaves, children } = content(root);
    await this.commit(anchor, { action: 'replace', xpath: '/' }, async (rows) => {
      const [stored] = await rows.find([{ schema: root, list: '', key: '' }]);
      const removedLeaves = Object.keys(parseLeaves(stored?.leaves ?? '{}')).filter(
        (member) => !Object.hasOwn(leaves, member),
      );
      const wholeLists = [...root.children.values()].filter(({ isInterior }) => isInterior);
      await new Editor(rows).apply(editAt(root, [], { leaves, children, removedLeaves, wholeLists }));
    });
  }

  async remove(name: AnchorName, xpath: string, options: WriteOptions, onlyLists = false): Promise<void> {
    const anchor = await this.anchors.get(name);
    const { root } = anchor.layout.schema;
    const address = addressIn(anchor, xpath);
    const node = address.at(-1)?.schema;
    if (onlyLists && node?.kind !== 'list') throw nodeNotFound(anchor, xpath, 'invalid', 'It is not a list.');
    const change: Change = { ...options, action: 'remove', xpath: xpathOf(address) };
    if (!node) return this.commit(anchor, change, empty);
    const edit = node.isInterior
      ? editAt(root, address, { operation: 'remove' })
      : editAt(root, address.slice(0, -1), { removedLeaves: [node.member] });
    return this.edit(anchor, edit, change);
  }

  async removeAnchor(name: AnchorName): Promise<void> {
    const change: Change = { action: 'remove', xpath: '/', removesAnchor: true };
    await this.commit(await this.anchors.get(name), change, (rows) => rows.retire([], ['']));
  }

  edit(anchor: Anchor, edit: Edit, change: Change): Promise<void> {
    return this.commit(anchor, change, (rows) => new Editor(rows).apply(edit));
  }

  private async commit(
    anchor: Anchor,
    change: Change,
    work: (rows: AnchorRows) => Promise<void>,
  ): Promise<void> {
    const announced = !change.dryRun && (await this.events.areWanted(anchor));
    const attempt = async (transaction: Transaction): Promise<void> => {
      const [locked] = await transaction.query<{ next: string; empty: boolean }>(
        'SELECT version + 1 AS next, empty FROM cps.anchor WHERE id = $1 AND NOT deleted FOR NO KEY UPDATE',
        [anchor.id],
      );
      if (!locked) throw anchorNotFound(anchor.dataspace, anchor.name);
      const rows = new AnchorRows(transaction, anchor, locked.next);
      await work(rows);
      if (anchor.strict || change.strict)
        validateTree(toData(await loadTree(transaction, anchor.layout, [rows.spanOf('')])));
      if (change.dryRun) throw new DryRunPassed();
      if (!rows.changed) return;
      record(transaction, rows, change, locked.empty);
      if (announced) this.events.publish(transaction, anchor, change);
    };
    await this.turns
      .take(anchor.id, () => this.database.transaction(attempt))
      .catch((error: unknown) => {
        if (!(error instanceof DryRunPassed)) throw error;
      });
  }
}

function addressIn(anchor: Anchor, xpath: string): Address {
  const address = addressOf(anchor.layout.schema, xpath);
  if (!address) throw nodeNotFound(anchor, xpath, 'invalid', 'The schema has no such node.');
  return address;
}

async function empty(rows: AnchorRows): Promise<void> {
  const { root } = rows.anchor.layout.schema;
  const [stored] = await rows.find([{ schema: root, list: '', key: '' }]);
  const hasLeaves = stored?.leaves !== '{}';
  const tops = [...root.children.values()].filter(({ isInterior }) => isInterior);
  await rows.retire(
    hasLeaves ? [''] : [],
    tops.map((top) => rows.anchor.layout.listIn('', top)),
  );
  if (hasLeaves) await rows.insert([{ place: '', key: '', schema: root, leaves: {} }].values());
}

function record(
  transaction: Transaction,
  { anchor, version }: AnchorRows,
  change: Change,
  wasEmpty: boolean,
): void {
  transaction.write(
    `WITH a AS (
       UPDATE cps.anchor SET version = $2, deleted = $3, empty = coalesce((SELECT place = '' AND leaves = '{}'
         FROM cps.node WHERE anchor_id = $1 ORDER BY place DESC LIMIT 1), true)
       WHERE id = $1 RETURNING *, date_trunc('milliseconds', clock_timestamp()) AS now)
     INSERT INTO cps.change (version, observed_at, committed_at, anchor_id, dataspace_id, anchor, schema_set, operation, listed)
     SELECT version, coalesce($4, now), now, id, dataspace_id, name, $5, CASE WHEN empty THEN 'DELETE' ELSE $6 END, $7 FROM a`,
    [
      anchor.id,
      version,
      change.removesAnchor ?? false,
      change.observedAt,
      anchor.schemaSet,
      wasEmpty ? 'CREATE' : 'UPDATE',
      anchor.history,
    ],
  );
}
