import { Injectable } from '@nestjs/common';
import { type Address, addressOf, parsePath, xpathOf } from '@trunkline/cps-path';
import { Database } from '@trunkline/database';
import { compileSchema, type Schema, withinPath, type YangSource } from '@trunkline/yang';
import { type Anchor, type AnchorName, Anchors } from '../admin/anchors';
import { invalid } from '../errors';
import type { Content } from '../http/content';
import { spansOf } from '../reading/documents';
import { Selector } from '../reading/selector';
import { scanning } from '../storage/snapshot';
import { loadTree, type StoredNode, toStored } from '../storage/stored-tree';
import { DataWriter, type WriteOptions } from '../writing/data-writer';
import { compare, type Difference } from './comparison';
import { editOf } from './report-edit';
import type { ReportEntry } from './report-reader';

export interface Scope {
  xpath: string;
  grouped: boolean;
}

const parentPath = (address: Address | undefined): string =>
  address && address.length > 1 ? xpathOf(address.slice(0, -1)) : '';

@Injectable()
export class Deltas {
  constructor(
    private readonly database: Database,
    private readonly anchors: Anchors,
    private readonly selector: Selector,
    private readonly writer: DataWriter,
  ) {}

  async betweenAnchors(
    from: AnchorName,
    to: string,
    { xpath, grouped }: Scope,
    depth: number,
  ): Promise<Iterable<Difference>> {
    const anchors = [await this.anchors.get(from), await this.anchors.get({ ...from, name: to })];
    const address = anchors.map(({ layout }) => addressOf(layout.schema, xpath)).find(Boolean);
    const [source, target] = await Promise.all(anchors.map((anchor) => this.load(anchor, xpath, depth)));
    return compare(source as StoredNode, target as StoredNode, parentPath(address), grouped);
  }

  /** The content holds the node at the xpath. It follows the anchor's schema, unless it comes with its own. */
  async againstContent(
    from: AnchorName,
    content: Content,
    sources: YangSource[] | undefined,
    { xpath, grouped }: Scope,
  ): Promise<Iterable<Difference>> {
    const anchor = await this.anchors.get(from);
    const schema = sources ? compileSchema(sources) : anchor.layout.schema;
    const address = addressOf(schema, xpath);
    if (!address) throw invalid(`The schema has no node ${xpath}`);
    const target = targetIn(schema, address, content);
    return compare(await this.load(anchor, xpath, Infinity), target, parentPath(address), grouped);
  }

  async apply(name: AnchorName, entries: ReportEntry[], options: WriteOptions): Promise<void> {
    const anchor = await this.anchors.get(name);
    const change = { ...options, action: 'replace', xpath: '/' } as const;
    await this.writer.edit(anchor, editOf(anchor.layout.schema, entries), change);
  }

  private async load(anchor: Anchor, xpath: string, depth: number): Promise<StoredNode> {
    const selection = await this.selector.select(anchor, parsePath(xpath));
    return loadTree(scanning(this.database), anchor.layout, spansOf(selection, depth));
  }
}

function targetIn({ root }: Schema, address: Address, content: Content): StoredNode {
  const parent = toStored(
    withinPath(
      () => parentPath(address),
      () => content(address.at(-2)?.schema ?? root),
    ),
  );
  const wanted = address.at(-1);
  if (!wanted) return parent;
  const children = parent.children.filter(
    ({ schema, key }) => schema === wanted.schema && (wanted.key === '' || key === wanted.key),
  );
  if (children.length === 0 && parent.children.length > 0)
    throw invalid(`The data does not hold the node at the xpath, ${xpathOf(address)}`);
  return { ...parent, leaves: '{}', children };
}
