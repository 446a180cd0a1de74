import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import type { Fields } from '@trunkline/runtime';
import { countOf, idsOf, isNarrow, type NodeSearch, type Page } from './node-search';

export interface NodeRow {
  id: number;
  uri: string;
  parentId: number | null;
  modelId: number | null;
  version: number;
  properties: Fields;
}

export interface LoadedNode extends NodeRow {
  /** Null unless asked for. */
  edges: { outgoing: boolean; label: string; other: NodeRow }[] | null;
}

const ID_BLOCK = 1000;

const row = (alias: string): string =>
  `'id', ${alias}.id, 'uri', ${alias}.uri, 'parentId', ${alias}.parent_id, 'modelId', ${alias}.model_id,
   'version', ${alias}.version, 'properties', ${alias}.properties`;

/** A node with its edges in one snapshot, so that its version vouches for both. */
const select = (withEdges: string): string => `
  SELECT json_build_object(${row('n')}, 'edges', CASE WHEN ${withEdges} THEN (
    SELECT coalesce(json_agg(json_build_object('outgoing', e.outgoing, 'label', e.label, 'other',
      (SELECT json_build_object(${row('o')}) FROM aai.node o WHERE o.id = e.other_id)) ORDER BY e.other_id), '[]')
    FROM (SELECT true AS outgoing, to_id AS other_id, label FROM aai.edge WHERE from_id = n.id
          UNION ALL SELECT false, from_id, label FROM aai.edge WHERE to_id = n.id) e) END) AS node
  FROM aai.node n`;

const BY_URI = `${select('n.uri = ANY ($2)')} WHERE n.uri = ANY ($1)`;
const BY_ID = `${select('$2')} WHERE n.id = ANY ($1) ORDER BY n.id`;
const BY_PARENT = `${select('$2')} WHERE n.parent_id = ANY ($1) ORDER BY n.id`;
const BY_MODEL = `${select('false')} WHERE n.model_id = $1 LIMIT 100`;

@Injectable()
export class NodeRepository {
  private ids = { next: 0, end: 0 };

  constructor(private readonly database: Database) {}

  byUri(uris: string[], urisWithEdges: string[]): Promise<LoadedNode[]> {
    return this.load(BY_URI, [uris, urisWithEdges]);
  }

  byId(ids: number[], withEdges: boolean): Promise<LoadedNode[]> {
    return this.load(BY_ID, [ids, withEdges]);
  }

  childrenOf(parentIds: number[], withEdges: boolean): Promise<LoadedNode[]> {
    return this.load(BY_PARENT, [parentIds, withEdges]);
  }

  someInstancesOf(modelId: number): Promise<LoadedNode[]> {
    return this.load(BY_MODEL, [modelId]);
  }

  async search(search: NodeSearch, withEdges: boolean, page: Page): Promise<LoadedNode[]> {
    const [ids, values] = idsOf(search, page);
    const text = `${select(String(withEdges))} WHERE n.id = ANY (ARRAY(${ids})) ORDER BY n.id`;
    return this.load(text, values, isNarrow(search) ? 'query' : 'scan');
  }

  async count(search: NodeSearch): Promise<number> {
    const [result] = await this.database.scan<{ count: string }>(...countOf(search));
    return Number(result?.count);
  }

  /** Ids are taken from the sequence in blocks, so that a new node has one before it is written. */
  async nextId(): Promise<number> {
    if (this.ids.next === this.ids.end) {
      const [block] = await this.database.query<{ start: string }>(`SELECT nextval('aai.node_ids') AS start`);
      const start = Number(block?.start);
      if (this.ids.next === this.ids.end) this.ids = { next: start, end: start + ID_BLOCK };
    }
    return this.ids.next++;
  }

  private async load(
    text: string,
    values: unknown[],
    how: 'query' | 'scan' = 'query',
  ): Promise<LoadedNode[]> {
    return (await this.database[how]<{ node: LoadedNode }>(text, values)).map(({ node }) => node);
  }
}
