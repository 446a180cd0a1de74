import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Layout } from '@trunkline/cps-path';
import { Database } from '@trunkline/database';
import { compileSchema, type Module, type YangSource } from '@trunkline/yang';
import { LRUCache } from 'lru-cache';
import { alreadyDefined, CpsError, schemaSetNotFound } from '../errors';
import { Dataspaces } from './dataspaces';

export interface SchemaSet {
  name: string;
  dataspaceName: string;
  moduleReferences: Omit<Module, 'prefix'>[];
}

export interface SchemaSetReference {
  schemaSetId: number;
  /** Equal for sets with the same files, which share one compiled schema. */
  digest: string;
}

const CACHED_SCHEMAS = 100;
/** A compiled schema holds some kilobytes for each container and list. */
const CACHED_NODES = 50_000;

@Injectable()
export class SchemaSets {
  private readonly layouts = new LRUCache<string, Layout, number>({
    max: CACHED_SCHEMAS,
    maxSize: CACHED_NODES,
    sizeCalculation: ({ nodes }) => Math.min(nodes.length, CACHED_NODES / 2),
    ignoreFetchAbort: true,
    fetchMethod: (_digest, _stale, { context }) => this.load(context),
  });

  constructor(
    private readonly database: Database,
    private readonly dataspaces: Dataspaces,
  ) {}

  async create(dataspace: string, name: string, sources: YangSource[], strict = false): Promise<void> {
    const settings = await this.dataspaces.get(dataspace);
    const layout = new Layout(compileSchema(sources));
    const [flaw] = layout.schema.flaws;
    if (flaw && (strict || settings.strict)) throw flaw;
    const modules = layout.schema.allModules.map(({ name, namespace, revision }) => ({
      name,
      namespace,
      revision,
    }));
    const stored = [modules, sources, layout.paths].map((part) => JSON.stringify(part));
    const digest = hash('sha256', stored.join());
    await this.dataspaces.administer(dataspace, async (transaction, { id }) => {
      const [created] = await transaction.query(
        `INSERT INTO cps.schema_set (dataspace_id, name, digest, modules, sources, paths)
         VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING RETURNING id`,
        [id, name, digest, ...stored],
      );
      if (!created) throw alreadyDefined(`Schema Set with name ${name} in dataspace ${dataspace}`);
    });
    this.layouts.set(digest, layout);
  }

  async list(dataspace: string, name?: string): Promise<SchemaSet[]> {
    const { id } = await this.dataspaces.get(dataspace);
    return this.database.scan(
      `SELECT name, $2::text AS "dataspaceName", modules AS "moduleReferences" FROM cps.schema_set
       WHERE dataspace_id = $1 AND NOT deleted ${name ? 'AND name = $3' : ''} ORDER BY name`,
      [id, dataspace, ...(name ? [name] : [])],
    );
  }

  async get(dataspace: string, name: string): Promise<SchemaSet> {
    const [schemaSet] = await this.list(dataspace, name);
    if (!schemaSet) throw schemaSetNotFound(dataspace, name);
    return schemaSet;
  }

  remove(dataspace: string, name: string): Promise<void> {
    return this.dataspaces.administer(dataspace, async (transaction, { id }) => {
      const [removed] = await transaction.query<{ anchor: string | null }>(
        `UPDATE cps.schema_set s SET deleted = true WHERE dataspace_id = $1 AND name = $2 AND NOT deleted
         RETURNING (SELECT name FROM cps.anchor WHERE schema_set_id = s.id AND NOT deleted LIMIT 1) AS anchor`,
        [id, name],
      );
      if (!removed) throw schemaSetNotFound(dataspace, name);
      if (removed.anchor !== null)
        throw new CpsError(
          'conflict',
          'Schema Set is being used.',
          `The anchor ${removed.anchor} uses ${name}.`,
        );
    });
  }

  removeUnused(dataspace: string): Promise<void> {
    return this.dataspaces.administer(dataspace, (transaction, { id }) =>
      transaction.write(
        `UPDATE cps.schema_set s SET deleted = true WHERE dataspace_id = $1 AND NOT deleted
         AND NOT EXISTS (SELECT FROM cps.anchor WHERE schema_set_id = s.id AND NOT deleted)`,
        [id],
      ),
    );
  }

  layoutOf({ schemaSetId, digest }: SchemaSetReference): Promise<Layout> {
    return this.layouts.forceFetch(digest, { context: schemaSetId });
  }

  private async load(id: number): Promise<Layout | undefined> {
    const [stored] = await this.database.scan<{ sources: YangSource[]; paths: string[] }>(
      'SELECT sources, paths FROM cps.schema_set WHERE id = $1',
      [id],
    );
    return stored && new Layout(compileSchema(stored.sources), stored.paths);
  }
}
