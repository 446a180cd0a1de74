import { Injectable } from '@nestjs/common';
import { type CpsPath, type Layout, Parameters, selectionSql } from '@trunkline/cps-path';
import { Database } from '@trunkline/database';
import type { Anchor } from '../admin/anchors';
import { type SchemaSetReference, SchemaSets } from '../admin/schema-sets';
import { anchorNotFound } from '../errors';
import type { Selection } from './documents';

export interface MatchingAnchor extends SchemaSetReference {
  id: number;
  name: string;
}

/** Finds the nodes that paths select, and the version of the anchor in which they were found. */
@Injectable()
export class Selector {
  constructor(
    private readonly database: Database,
    private readonly schemaSets: SchemaSets,
  ) {}

  async select(anchor: Anchor, path: CpsPath): Promise<Selection> {
    const { matches, ...snapshot } = await this.selectEach(anchor, [path]);
    return { ...snapshot, places: matches[0] ?? [] };
  }

  /** Several paths on the same version. */
  async selectEach(
    anchor: Anchor,
    paths: CpsPath[],
  ): Promise<Omit<Selection, 'places'> & { matches: string[][] }> {
    const [found] = await this.run(anchor.layout, [anchor.id], paths);
    if (!found) throw anchorNotFound(anchor.dataspace, anchor.name);
    return found;
  }

  /** The anchors of a dataspace in which a path selects something, oldest first. */
  async anchorsWith(dataspaceId: number, path: CpsPath): Promise<MatchingAnchor[]> {
    const groups = await this.database.scan<SchemaSetReference & { ids: number[] }>(
      `SELECT digest, min(id) AS "schemaSetId", array_agg(id) AS ids FROM cps.schema_set s
       WHERE dataspace_id = $1 AND NOT deleted AND EXISTS (SELECT FROM cps.anchor WHERE schema_set_id = s.id)
       GROUP BY digest`,
      [dataspaceId],
    );
    const found: MatchingAnchor[][] = [];
    for (const { ids, ...reference } of groups) {
      const parameters = new Parameters();
      const selection = selectionSql(await this.schemaSets.layoutOf(reference), path, parameters);
      const anchors = await this.database.scan<{ id: number; name: string }>(
        `SELECT id, name FROM cps.anchor a, LATERAL (SELECT FROM (${selection}) m LIMIT 1) hit
         WHERE schema_set_id = ANY (${parameters.add(ids, 'int[]')}) AND NOT deleted`,
        parameters.values,
      );
      found.push(anchors.map((anchor) => ({ ...anchor, ...reference })));
    }
    return found.flat().sort((one, other) => one.id - other.id);
  }

  /** By anchor id. An anchor that has been deleted meanwhile is left out. */
  async selectAcross(anchors: MatchingAnchor[], path: CpsPath): Promise<Map<number, Selection>> {
    const selections = new Map<number, Selection>();
    for (const group of Map.groupBy(anchors, ({ digest }) => digest).values()) {
      const layout = await this.schemaSets.layoutOf(group[0] as MatchingAnchor);
      const ids = group.map(({ id }) => id);
      for (const { matches, ...snapshot } of await this.run(layout, ids, [path]))
        selections.set(snapshot.anchorId, { ...snapshot, places: matches[0] ?? [] });
    }
    return selections;
  }

  private async run(layout: Layout, anchorIds: number[], paths: CpsPath[]) {
    const parameters = new Parameters();
    const columns = paths.map(
      (path) => `(SELECT string_agg(DISTINCT place COLLATE "C", ',' ORDER BY place COLLATE "C")
        FROM (${selectionSql(layout, path, parameters)}) m)`,
    );
    const rows = await this.database.scan<{ anchorId: number; version: string; matches: (string | null)[] }>(
      `SELECT id AS "anchorId", version, json_build_array(${columns.join()}) AS matches
       FROM cps.anchor a WHERE id = ANY (${parameters.add(anchorIds, 'int[]')}) AND NOT deleted`,
      parameters.values,
    );
    return rows.map((row) => ({
      ...row,
      layout,
      matches: row.matches.map((places) => places?.split(',') ?? []),
    }));
  }
}
