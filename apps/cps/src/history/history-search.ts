import { Injectable } from '@nestjs/common';
import { Parameters } from '@trunkline/cps-path';
import { Database } from '@trunkline/database';
import type { JsonObject } from '@trunkline/yang';
import type { Dataspace } from '../admin/dataspaces';
import { type SchemaSetReference, SchemaSets } from '../admin/schema-sets';
import type { Snapshot } from '../storage/snapshot';
import type { Criteria, SortKey } from './history.dto';
import { containingVersionsSql } from './payload-filter';

export interface ChangeRecord extends Snapshot, SchemaSetReference {
  id: string;
  observedAt: Date;
  operation: 'CREATE' | 'UPDATE' | 'DELETE';
  anchor: string;
  schemaSet: string;
}

export interface RecordPage {
  records: ChangeRecord[];
  hasNext: boolean;
  pointInTime: Date;
}

type Position = Record<SortKey['column'], unknown>;

const TYPES = { observed_at: 'timestamptz', anchor: 'text', id: 'bigint' };

@Injectable()
export class HistorySearch {
  constructor(
    private readonly database: Database,
    private readonly schemaSets: SchemaSets,
  ) {}

  async find(dataspace: Dataspace, criteria: Criteria): Promise<RecordPage> {
    const { pageLimit, pageNumber, payload, cursor } = criteria;
    const [{ now, position }] = (await this.database.query(
      `SELECT clock_timestamp() AS now, (SELECT to_json(c) FROM
         (SELECT observed_at, anchor, id::text FROM cps.change WHERE id = $1) c) AS position`,
      [cursor?.id],
    )) as [{ now: Date; position: Position | null }];
    const pointInTime = criteria.pointInTime ? new Date(criteria.pointInTime) : now;
    const backwards = Boolean(position && cursor?.backwards);
    const sort = criteria.sort.map((key) => ({ ...key, descending: key.descending !== backwards }));
    const order = sort.map(({ column, descending }) => `c.${column} ${descending ? 'DESC' : 'ASC'}`).join();

    const parameters = new Parameters();
    const when = (test: string, value: unknown, type: string): string[] =>
      value === undefined ? [] : [`${test} ${parameters.add(value, type)}`];
    const conditions = [
      ...when('dataspace_id =', dataspace.id, 'int'),
      ...when('anchor =', criteria.anchor, 'text'),
      ...when('schema_set =', criteria.schemaSet, 'text'),
      ...when('observed_at >=', criteria.after, 'timestamptz'),
      ...when('observed_at <', criteria.before, 'timestamptz'),
      ...when('committed_at <=', pointInTime, 'timestamptz'),
      ...when(`committed_at > now() - interval '1 day' *`, dataspace.retentionDays, 'int'),
      ...(position ? [beyond(position, sort, parameters)] : []),
      ...(payload
        ? ['version <@ ((SELECT versions FROM containing) ->> anchor_id::text)::int8multirange']
        : []),
    ];
    const containing = payload && (await this.containing(dataspace, criteria, payload, parameters));
    // A cursor whose record has expired leaves only the page number to go by.
    const offset = position ? 0 : pageNumber * pageLimit;
    const records = await this.database.scan<ChangeRecord>(
      `${containing ? `WITH containing AS MATERIALIZED (${containing})` : ''}
       SELECT c.id, c.version, c.observed_at AS "observedAt", c.operation, c.anchor, c.anchor_id AS "anchorId",
         c.schema_set AS "schemaSet", s.id AS "schemaSetId", s.digest
       FROM (SELECT * FROM cps.change c WHERE listed AND ${conditions.join(' AND ')} ORDER BY ${order}
         LIMIT ${parameters.add(pageLimit + 1, 'int')} OFFSET ${parameters.add(offset, 'bigint')}) c
       JOIN cps.anchor a ON a.id = c.anchor_id JOIN cps.schema_set s ON s.id = a.schema_set_id ORDER BY ${order}`,
      parameters.values,
    );
    const page = records.slice(0, pageLimit);
    return {
      records: backwards ? page.reverse() : page,
      hasNext: backwards || records.length > pageLimit,
      pointInTime,
    };
  }

  /** A query for one JSON object: by anchor id, the versions that contain the payload. */
  private async containing(
    dataspace: Dataspace,
    criteria: Criteria,
    payload: JsonObject,
    parameters: Parameters,
  ) {
    const groups = await this.database.scan<SchemaSetReference & { ids: number[] }>(
      `SELECT s.digest, min(s.id) AS "schemaSetId", array_agg(a.id) AS ids
       FROM cps.anchor a JOIN cps.schema_set s ON s.id = a.schema_set_id
       WHERE (a.dataspace_id = $1 AND a.deleted OR a.dataspace_id = $1 AND NOT a.deleted)
         AND a.name = coalesce($2, a.name) AND s.name = coalesce($3, s.name) GROUP BY s.digest`,
      [dataspace.id, criteria.anchor, criteria.schemaSet],
    );
    const parts = [`SELECT 0 AS id, '{}'::int8multirange AS versions`];
    for (const { ids, ...reference } of groups) {
      const versions = containingVersionsSql(await this.schemaSets.layoutOf(reference), payload, parameters);
      parts.push(`SELECT a.id, ${versions} FROM unnest(${parameters.add(ids, 'int[]')}) a (id)`);
    }
    return `SELECT jsonb_object_agg(id, versions::text) AS versions FROM (${parts.join(' UNION ALL ')}) found`;
  }
}

/** The records that sort after a position. Each level begins with a plain bound, which an index can use. */
function beyond(position: Position, [key, ...rest]: SortKey[], parameters: Parameters): string {
  if (!key) return 'false';
  const bound = `${key.column} ${key.descending ? '<' : '>'}`;
  const value = parameters.add(position[key.column], TYPES[key.column]);
  return `${bound}= ${value} AND (${bound} ${value} OR ${beyond(position, rest, parameters)})`;
}
