import { Injectable } from '@nestjs/common';
import { addressOf, type CpsPath, parsePath, PathError } from '@trunkline/cps-path';
import { Database, type Sql } from '@trunkline/database';
import { type Anchor, type AnchorName, Anchors } from '../admin/anchors';
import { Dataspaces } from '../admin/dataspaces';
import { nodeNotFound } from '../errors';
import { scanning } from '../storage/snapshot';
import { writeAttribute } from './attributes';
import type { CompositeQuery } from './composite-query';
import { type Document, type Selection, writeDocuments } from './documents';
import { ElementWriter, ItemWriter, type NodeWriter } from './node-writers';
import { type MatchingAnchor, Selector } from './selector';

/** How many anchors' matches are held at a time. */
const ANCHORS_PER_ROUND = 50;

type Text = AsyncIterable<string>;

@Injectable()
export class DataReader {
  private readonly sql: Sql;

  constructor(
    database: Database,
    private readonly dataspaces: Dataspaces,
    private readonly anchors: Anchors,
    private readonly selector: Selector,
  ) {
    this.sql = scanning(database);
  }

  async get(
    name: AnchorName,
    xpath: string,
    depth: number,
    writer: NodeWriter,
    limit?: number,
  ): Promise<Text> {
    const anchor = await this.anchors.get(name);
    const path = parsePath(xpath);
    checkIsAddress(anchor, xpath);
    const selection = await this.selector.select(anchor, path);
    if (selection.places.length === 0) throw nodeNotFound(anchor, xpath, 'notFound');
    const places = selection.places.slice(0, limit);
    return writeDocuments(this.sql, [{ selection: { ...selection, places }, writer }], depth);
  }

  async query(name: AnchorName, path: CpsPath, depth: number, xml: boolean): Promise<Text> {
    return this.matches(await this.selector.select(await this.anchors.get(name), path), path, depth, xml);
  }

  async queryComposite(name: AnchorName, query: CompositeQuery, depth: number, xml: boolean): Promise<Text> {
    const { matches, ...snapshot } = await this.selector.selectEach(
      await this.anchors.get(name),
      query.paths,
    );
    return this.matches({ ...snapshot, places: query.evaluate(matches) }, query.paths[0], depth, xml);
  }

  async anchorsWith(dataspace: string, path: CpsPath): Promise<MatchingAnchor[]> {
    return this.selector.anchorsWith((await this.dataspaces.get(dataspace)).id, path);
  }

  async *queryAcross(anchors: MatchingAnchor[], path: CpsPath, depth: number): Text {
    let written = 0;
    yield '[';
    for (let first = 0; first < anchors.length; first += ANCHORS_PER_ROUND) {
      const some = anchors.slice(first, first + ANCHORS_PER_ROUND);
      const selections = await this.selector.selectAcross(some, path);
      const documents = some.flatMap(({ id, name }): Required<Document>[] => {
        const selection = selections.get(id);
        if (!selection?.places.length) return [];
        const before = `${written++ > 0 ? ',' : ''}{"anchorName":${JSON.stringify(name)},"dataNodes":`;
        return [{ selection, writer: new ItemWriter(), before, after: '}' }];
      });
      if (!path.attribute) {
        yield* writeDocuments(this.sql, documents, depth);
        continue;
      }
      for (const { before, selection, after } of documents) {
        yield before;
        yield* writeAttribute(this.sql, selection, path.attribute);
        yield after;
      }
    }
    yield ']';
  }

  private matches(selection: Selection, path: CpsPath | undefined, depth: number, xml: boolean): Text {
    if (path?.attribute) return writeAttribute(this.sql, selection, path.attribute, xml);
    return writeDocuments(
      this.sql,
      [{ selection, writer: xml ? new ElementWriter() : new ItemWriter() }],
      depth,
    );
  }
}

/** A well-formed path that is a query names no node. */
function checkIsAddress(anchor: Anchor, xpath: string): void {
  try {
    addressOf(anchor.layout.schema, xpath);
  } catch (error) {
    throw error instanceof PathError ? nodeNotFound(anchor, xpath, 'notFound', `${error.message}.`) : error;
  }
}
