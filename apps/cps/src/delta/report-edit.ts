import { type Address, addressOf, stepOf, xpathOf } from '@trunkline/cps-path';
import { DomainError } from '@trunkline/runtime';
import {
  checkSiblings,
  DataError,
  type DataNode,
  emptyNode,
  findChild,
  type Schema,
  type SchemaNode,
  withinPath,
} from '@trunkline/yang';
import { invalid } from '../errors';
import { type Edit, isKeyless } from '../writing/edit';
import type { ReportData, ReportEntry } from './report-reader';

/** Turns a delta report, grouped or not, into one edit. */
export function editOf(schema: Schema, entries: ReportEntry[]): Edit {
  const builder = new EditBuilder(schema);
  for (const [index, entry] of entries.entries()) {
    try {
      builder.add(entry);
    } catch (error) {
      throw error instanceof DomainError
        ? invalid(`Entry ${index + 1} of the report: ${error.message}`)
        : error;
    }
  }
  checkEdit(builder.root, '', false);
  return builder.root;
}

class EditBuilder {
  readonly root: Edit;
  private readonly children = new Map<Edit, Map<string, Edit>>();

  constructor(private readonly schema: Schema) {
    this.root = { ...emptyNode(schema.root), operation: 'update' };
  }

  add(entry: ReportEntry): void {
    const { action, xpath } = entry;
    if (action !== 'create' && action !== 'remove' && action !== 'replace')
      throw invalid('its action must be create, remove or replace');
    if (typeof xpath !== 'string') throw invalid('it needs an xpath');
    const address = addressOf(this.schema, xpath);
    const last = address?.at(-1);
    if (!address || (last && last.schema.kind !== 'container' && last.key === ''))
      throw invalid(`${xpath} is not a container or list entry of the schema`);
    if (action === 'replace') this.replace(address, entry);
    else if (action === 'remove') this.remove(address, entry);
    else this.create(address, entry);
  }

  private create(address: Address, { target, self }: ReportEntry): void {
    if (!target) throw invalid('it needs targetData');
    const [parent, nodes] = this.nodesIn(address, target, self);
    for (const node of nodes) {
      const edit = this.child(parent, node);
      const isTouched = edit.children.length + Object.keys(edit.leaves).length > 0;
      if (edit.operation !== 'remove' && (edit.operation !== 'update' || isTouched))
        throw invalid(`an earlier entry already has ${stepOf(node)}`);
      this.children.delete(edit);
      Object.assign(edit, node, { operation: edit.operation === 'remove' ? 'replace' : 'create' });
    }
  }

  private remove(address: Address, { source, self }: ReportEntry): void {
    if (!source && address.length === 0) throw invalid('it needs sourceData');
    const [parent, nodes] = source
      ? this.nodesIn(address, source, self)
      : [this.at(address.slice(0, -1)), address.slice(-1)];
    for (const node of nodes) {
      const edit = this.child(parent, node);
      if (edit.operation === 'create' || edit.operation === 'replace')
        throw invalid(`an earlier entry creates ${stepOf(node)}`);
      edit.operation = 'remove';
    }
  }

  private replace(address: Address, { source, target }: ReportEntry): void {
    const edit = this.at(address);
    const [before, after] = [source, target].map((data) => {
      if (!data) return emptyNode(edit.schema);
      return isNamed(edit.schema, data) ? this.itself(address, data).own : this.read(address, data);
    }) as [DataNode, DataNode];
    const isGone = (member: string): boolean =>
      !Object.hasOwn(after.leaves, member) && !edit.schema.keys.some((key) => key.member === member);
    Object.assign(edit.leaves, after.leaves);
    edit.removedLeaves = [...(edit.removedLeaves ?? []), ...Object.keys(before.leaves).filter(isGone)];
    edit.children = edit.children.concat(after.children);
    this.children.delete(edit);
  }

  /** The data is the node at the address, or else children of it. */
  private nodesIn(address: Address, data: ReportData, self?: boolean): [parent: Edit, nodes: DataNode[]] {
    const schema = address.at(-1)?.schema;
    if (schema && (self ?? (isNamed(schema, data) && !schema.children.has(schema.member)))) {
      const { own, all } = this.itself(address, data);
      checkHaveKeys(all.filter((node) => node !== own));
      return [this.at(address.slice(0, -1)), all];
    }
    const { leaves, children } = this.read(address, data);
    if (children.length === 0 || Object.keys(leaves).length > 0)
      throw invalid('its data must be containers or list entries, under their names');
    checkHaveKeys(children);
    return [this.at(address), children];
  }

  private itself(address: Address, data: ReportData): { own: DataNode; all: DataNode[] } {
    const all = this.read(address.slice(0, -1), data).children;
    const { schema, key } = address.at(-1) as Address[number];
    const own = all.find((node) => node.schema === schema && (node.key === key || isKeyless(schema)));
    if (!own) throw invalid(`its data does not hold ${xpathOf(address)}`);
    own.key = key;
    return { own, all };
  }

  private read(address: Address, data: ReportData): DataNode {
    return withinPath(
      () => address.map(stepOf).join(''),
      () => data.read(address.at(-1)?.schema ?? this.schema.root),
    );
  }

  private at(address: Address): Edit {
    return address.reduce((parent: Edit, step) => this.child(parent, step), this.root);
  }

  private child(parent: Edit, step: Address[number]): Edit {
    const known = this.children.get(parent) ?? new Map(parent.children.map((edit) => [stepOf(edit), edit]));
    this.children.set(parent, known);
    let edit = known.get(stepOf(step));
    if (!edit) {
      edit = { ...emptyNode(step.schema, step.key), operation: 'update' };
      known.set(stepOf(step), edit);
      parent.children.push(edit);
    }
    return edit;
  }
}

function checkHaveKeys(nodes: DataNode[]): void {
  const list = nodes.find(({ schema }) => isKeyless(schema))?.schema.member;
  if (list)
    throw invalid(
      `${list} has no keys, so each of its entries needs an xpath of its own, such as ${list}[1]`,
    );
}

const isNamed = (node: SchemaNode, { names }: ReportData): boolean =>
  names.some((name) => node.parent && findChild(node.parent, name) === node);

/** Entries that are each sound may still contradict each other. */
function checkEdit(edit: Edit, xpath: string, isNew: boolean): void {
  const { operation, children } = edit;
  const fail = (problem: string): never => {
    throw new DataError(xpath, `the report ${problem}`);
  };
  if (isNew && (operation === 'update' || operation === 'remove' || operation === 'replace'))
    fail('changes this node inside one that it creates without it');
  if (operation === 'remove') {
    if (writes(edit)) fail('removes this node and also writes into it');
    return;
  }
  const creates = isNew || operation === 'create' || operation === 'replace';
  if (creates && edit.removedLeaves) fail('creates this node and also replaces it');
  withinPath(
    () => xpath,
    () => checkSiblings({ ...edit, children: children.filter((child) => child.operation !== 'remove') }),
  );
  for (const child of children) checkEdit(child, xpath + stepOf(child), creates);
}

const writes = ({ leaves, children }: Edit): boolean =>
  Object.keys(leaves).length > 0 ||
  children.some((child) => (child.operation !== 'remove' && child.operation !== 'update') || writes(child));
