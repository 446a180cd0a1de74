import { Injectable } from '@nestjs/common';
import type { CpsAnchor } from '@trunkline/contracts';
import { KINDS_PER_ANCHOR, type Layout } from '@trunkline/cps-path';
import { Database } from '@trunkline/database';
import type { PageQuery } from '@trunkline/runtime';
import { alreadyDefined, anchorNotFound, dataspaceNotFound, schemaSetNotFound } from '../errors';
import { Dataspaces } from './dataspaces';
import { type SchemaSetReference, SchemaSets } from './schema-sets';

export interface AnchorName {
  dataspace: string;
  name: string;
}

export interface Anchor extends AnchorName {
  id: number;
  dataspaceId: number;
  schemaSet: string;
  history: boolean;
  strict: boolean;
  layout: Layout;
}

@Injectable()
export class Anchors {
  constructor(
    private readonly database: Database,
    private readonly dataspaces: Dataspaces,
    private readonly schemaSets: SchemaSets,
  ) {}

  create({ dataspace, name }: AnchorName, schemaSet: string): Promise<void> {
    return this.dataspaces.administer(dataspace, async (transaction, { id }) => {
      const [set] = await transaction.query<{ id: number }>(
        'SELECT id FROM cps.schema_set WHERE dataspace_id = $1 AND name = $2 AND NOT deleted',
        [id, schemaSet],
      );
      if (!set) throw schemaSetNotFound(dataspace, schemaSet);
      const [root] = await transaction.query(
        `WITH a AS (INSERT INTO cps.anchor (dataspace_id, schema_set_id, name) VALUES ($1, $2, $3)
           ON CONFLICT DO NOTHING RETURNING id)
         INSERT INTO cps.node (kind, born, anchor_id, place, key, leaves, terms)
         SELECT id::bigint * ${KINDS_PER_ANCHOR}, 0, id, '', '', '{}', '{}' FROM a RETURNING anchor_id`,
        [id, set.id, name],
      );
      if (!root) throw alreadyDefined(`Anchor with name ${name} in dataspace ${dataspace}`);
    });
  }

  async list(dataspace: string, schemaSets: string[], { limit, offset }: PageQuery): Promise<CpsAnchor[]> {
    const { id } = await this.dataspaces.get(dataspace);
    return this.database.scan(
      `SELECT a.name, $2::text AS "dataspaceName", s.name AS "schemaSetName"
       FROM cps.anchor a JOIN cps.schema_set s ON s.id = a.schema_set_id
       WHERE a.dataspace_id = $1 AND NOT a.deleted AND (cardinality($3::text[]) = 0 OR s.name = ANY ($3))
       ORDER BY a.id LIMIT $4 OFFSET $5`,
      [id, dataspace, schemaSets, limit, offset],
    );
  }

  async get({ dataspace, name }: AnchorName): Promise<Anchor> {
    const [row] = await this.database.query<
      Omit<Anchor, 'id' | 'layout'> & SchemaSetReference & { id: number | null }
    >(
      `SELECT a.id, a.name, d.name AS dataspace, d.id AS "dataspaceId", d.history, d.strict,
         s.id AS "schemaSetId", s.name AS "schemaSet", s.digest
       FROM cps.dataspace d
       LEFT JOIN LATERAL (SELECT * FROM cps.anchor WHERE dataspace_id = d.id AND name = $2 AND NOT deleted LIMIT 1) a ON true
       LEFT JOIN LATERAL (SELECT id, name, digest FROM cps.schema_set WHERE id = a.schema_set_id LIMIT 1) s ON true
       WHERE d.name = $1 AND NOT d.deleted`,
      [dataspace, name],
    );
    if (!row) throw dataspaceNotFound(dataspace);
    if (row.id === null) throw anchorNotFound(dataspace, name);
    return { ...row, id: row.id, layout: await this.schemaSets.layoutOf(row) };
  }
}
