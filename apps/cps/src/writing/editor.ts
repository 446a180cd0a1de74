import { placeIn, stepOf } from '@trunkline/cps-path';
import { choiceBetween, DataError, type JsonObject, keyOf, type SchemaNode } from '@trunkline/yang';
import { alreadyDefined, nodeNotFound } from '../errors';
import type { AnchorRows, FoundRow, NewRow } from '../storage/anchor-rows';
import { leavesText, parseLeaves } from '../storage/stored-tree';
import { type Edit, isKeyless } from './edit';
import { Placement, positionAfter } from './placement';

/** A stored node that an edit goes into. */
interface Visit extends FoundRow {
  edit: Edit;
  xpath: string;
}

interface Target {
  edit: Edit;
  parent: Visit;
  list: string;
}

const xpathOf = ({ parent, edit }: Target): string => parent.xpath + stepOf(edit);

/** Carries out a tree of edits level by level, so that a few statements serve any number of nodes. */
export class Editor {
  private readonly retiredRows: string[] = [];
  private readonly retiredSubtrees: string[] = [];
  private readonly added: Iterable<NewRow>[] = [];
  /** Subtrees and lists, by place, with the rows that they are to have. */
  private readonly replaced = new Map<string, (placement: Placement) => Iterable<NewRow>>();
  /** Lists that must end up empty, because another case of their choice was written. */
  private readonly rivals = new Map<string, DataError>();

  constructor(private readonly rows: AnchorRows) {}

  async apply(edit: Edit): Promise<void> {
    const { rows } = this;
    const [root] = await rows.find([{ schema: edit.schema, list: '', key: '' }]);
    let visits: Visit[] = [{ place: '', leaves: root?.leaves ?? '{}', edit, xpath: '' }];
    while (visits.length > 0) visits = await this.descend(visits.flatMap((visit) => this.visit(visit)));
    await this.planReplacements();
    await rows.retire(this.retiredRows, this.retiredSubtrees);
    await rows.insert(this.added.values().flatMap((some) => some));
    const [rival] = (await rows.lastPositions([...this.rivals.keys()])).keys();
    if (rival !== undefined) throw this.rivals.get(rival) as DataError;
  }

  /** Changes a node's own leaves, and returns the children that must be looked up. */
  private visit(parent: Visit): Target[] {
    const { layout } = this.rows.anchor;
    const { edit, place } = parent;
    this.excludeOtherCases(parent, this.changeLeaves(parent));
    const whole = new Set(edit.wholeLists);
    // Entries without keys cannot be matched, so merging them replaces their list.
    for (const { schema, operation } of edit.children) if (!operation && isKeyless(schema)) whole.add(schema);
    for (const list of whole) {
      const entries = edit.children.filter(({ schema }) => schema === list);
      this.replaced.set(layout.listIn(place, list), (placement) => placement.children(entries, place));
    }
    return edit.children
      .filter(({ schema }) => !whole.has(schema))
      .map((child) => ({ edit: child, parent, list: layout.listIn(place, child.schema) }));
  }

  private async descend(targets: Target[]): Promise<Visit[]> {
    const { rows } = this;
    const found = await rows.find(targets.map(({ edit: { schema, key }, list }) => ({ schema, key, list })));
    const visits: Visit[] = [];
    const missing: Target[] = [];
    for (const [index, target] of targets.entries()) {
      const { edit } = target;
      const row = found[index];
      if (!row) missing.push(target);
      else if (edit.operation === 'create') throw alreadyDefined(`Data node ${xpathOf(target)}`);
      else if (edit.operation === 'remove') this.retiredSubtrees.push(row.place);
      else if (edit.operation === 'replace')
        this.replaced.set(row.place, (placement) => placement.subtree(edit, row.place));
      else visits.push({ ...row, edit, xpath: xpathOf(target) });
    }
    await this.append(missing);
    return visits;
  }

  private async append(missing: Target[]): Promise<void> {
    const { anchor } = this.rows;
    const last = await this.rows.lastPositions(missing.map(({ list }) => list));
    const placement = new Placement(anchor.layout);
    for (const target of missing) {
      const { edit, list } = target;
      if (edit.operation === 'remove' && edit.key === '' && last.has(list)) this.retiredSubtrees.push(list);
      else if (edit.operation === 'remove' || edit.operation === 'update')
        throw nodeNotFound(anchor, xpathOf(target));
      else {
        const position = positionAfter(last.get(list) ?? 0, edit);
        last.set(list, position);
        this.added.push(placement.subtree(edit, placeIn(list, position)));
      }
    }
  }

  private changeLeaves({ edit, place, xpath, leaves: stored }: Visit): JsonObject {
    const { schema, key, addsLeaves, removedLeaves = [] } = edit;
    const before = parseLeaves(stored);
    const isSet = (member: string): boolean => Object.hasOwn(before, member);
    const absent = removedLeaves.find((member) => !isSet(member));
    if (absent) throw nodeNotFound(this.rows.anchor, `${xpath}/${absent}`);
    const present = addsLeaves && Object.keys(edit.leaves).find(isSet);
    if (present) throw alreadyDefined(`Leaf ${xpath}/${present}`);
    const kept = Object.entries(before).filter(([member]) => !removedLeaves.includes(member));
    const leaves = { ...Object.fromEntries(kept), ...edit.leaves };
    const keyRemoved = schema.keys.some(({ member }) => removedLeaves.includes(member));
    if (keyRemoved || (schema.keys.length > 0 && keyOf(schema, leaves) !== key))
      throw new DataError(xpath, 'the keys of an entry cannot be changed');
    if (leavesText(schema, leaves) !== stored) {
      this.retiredRows.push(place);
      this.added.push([{ place, key, schema, leaves }]);
    }
    return leaves;
  }

  private excludeOtherCases({ edit, place, xpath }: Visit, leaves: JsonObject): void {
    const siblings = edit.schema.children;
    const written = new Set<SchemaNode | undefined>(
      Object.keys(edit.leaves).map((member) => siblings.get(member)),
    );
    for (const { schema, operation } of edit.children) if (operation !== 'remove') written.add(schema);
    for (const node of written) {
      if (!node?.cases.length) continue;
      for (const other of siblings.values()) {
        const choice = choiceBetween(node, other);
        if (!choice || !(other.isInterior || Object.hasOwn(leaves, other.member))) continue;
        const problem = `${node.member} and the stored ${other.member} are different cases of the choice ${choice.name}`;
        const error = new DataError(xpath, `${problem}; delete that first, or replace this node`);
        if (!other.isInterior) throw error;
        this.rivals.set(this.rows.anchor.layout.listIn(place, other), error);
      }
    }
  }

  private async planReplacements(): Promise<void> {
    const stored = await this.rows.subtrees([...this.replaced.keys()]);
    for (const [index, wanted] of [...this.replaced.values()].entries()) {
      const placement = new Placement(this.rows.anchor.layout, stored[index]);
      const { retired, added } = placement.difference(wanted(placement));
      for (const place of retired) this.retiredRows.push(place);
      this.added.push(added);
    }
  }
}
