import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { asList, asRecord, asText, DomainError } from '@trunkline/runtime';
import { Dataspaces } from '../../admin/dataspaces';
import { SchemaSets } from '../../admin/schema-sets';
import { unlessItExists } from '../../events/subscription-anchor';
import { DmiClient } from '../dmi/dmi-client';
import type { Handle } from '../handles/handle';

export const DATASPACE = 'NFP-Operational';

export interface ModuleName {
  moduleName: string;
  revision: string;
}

const fileOf = ({ moduleName, revision }: ModuleName): string => `${moduleName}@${revision}.yang`;

function nameIn(value: unknown): ModuleName {
  const { moduleName, revision } = asRecord(value);
  if (!asText(moduleName)) throw new DomainError('invalid', 'The plugin lists a module without a moduleName');
  return { moduleName: asText(moduleName) ?? '', revision: asText(revision) ?? '' };
}

/** Handles with the same modules share one schema set, and each module's text is fetched once. */
@Injectable()
export class ModuleSets {
  private readonly resolving = new Map<string, Promise<string>>();

  constructor(
    private readonly database: Database,
    private readonly dataspaces: Dataspaces,
    private readonly schemaSets: SchemaSets,
    private readonly dmi: DmiClient,
  ) {}

  /** Resolves to the schema set's name. A tag that is known costs no call to the plugin. */
  setFor(handle: Handle): Promise<string> {
    const { tag, modelDmi } = handle;
    if (tag === '') return this.fetch(handle);
    return this.once(JSON.stringify([tag, modelDmi]), async () => {
      const [known] = await this.database.query<{ module_set: string }>(
        'SELECT module_set FROM ncmp.tag WHERE tag = $1',
        [tag],
      );
      if (known) return known.module_set;
      const name = await this.fetch(handle);
      await this.database.query('INSERT INTO ncmp.tag VALUES ($1, $2) ON CONFLICT DO NOTHING', [tag, name]);
      return name;
    });
  }

  async modulesOf({ moduleSet }: Pick<Handle, 'moduleSet'>): Promise<ModuleName[]> {
    return (
      (
        await this.database.query<{ modules: ModuleName[] }>(
          'SELECT modules FROM ncmp.module_set WHERE name = $1',
          [moduleSet],
        )
      )[0]?.modules ?? []
    );
  }

  definitions(modules: ModuleName[]): Promise<(ModuleName & { content: string })[]> {
    return this.database.scan(
      `SELECT name AS "moduleName", revision, source AS content FROM ncmp.module
       WHERE (name, revision) IN (SELECT * FROM unnest($1::text[], $2::text[])) ORDER BY name, revision`,
      [modules.map(({ moduleName }) => moduleName), modules.map(({ revision }) => revision)],
    );
  }

  private async fetch(handle: Handle): Promise<string> {
    const listed = asList(asRecord(await this.dmi.models(handle, 'modules')).schemas).map(nameIn);
    const modules = [...new Map(listed.map((each) => [fileOf(each), each])).values()].sort((one, other) =>
      fileOf(one) < fileOf(other) ? -1 : 1,
    );
    if (modules.length === 0) throw new DomainError('invalid', 'The plugin lists no modules');
    const name = `modules-${hash('sha256', modules.map(fileOf).join()).slice(0, 24)}`;
    return this.once(JSON.stringify([name, handle.modelDmi, '']), async () => {
      if ((await this.modulesOf({ moduleSet: name })).length === 0) await this.create(name, modules, handle);
      return name;
    });
  }

  private async create(name: string, modules: ModuleName[], handle: Handle): Promise<void> {
    const texts = new Map((await this.definitions(modules)).map((each) => [fileOf(each), each.content]));
    const missing = modules.filter((each) => !texts.has(fileOf(each)));
    if (missing.length > 0) {
      const data = { modules: missing.map(({ moduleName, revision }) => ({ name: moduleName, revision })) };
      for (const each of asList(await this.dmi.models(handle, 'moduleResources', { data })))
        texts.set(fileOf(nameIn(each)), asText(asRecord(each).yangSource) ?? '');
    }
    const sources = modules.map((module) => {
      const text = texts.get(fileOf(module));
      if (!text) throw new DomainError('invalid', `The plugin did not give the text of ${fileOf(module)}`);
      return { file: fileOf(module), text };
    });
    await this.ensureSchemaSet(name, sources);
    // Only what has compiled is kept, so that a mended module is fetched again.
    await this.database.transaction((transaction) => {
      transaction.write(
        'INSERT INTO ncmp.module SELECT * FROM unnest($1::text[], $2::text[], $3::text[]) ON CONFLICT DO NOTHING',
        [
          modules.map(({ moduleName }) => moduleName),
          modules.map(({ revision }) => revision),
          sources.map(({ text }) => text),
        ],
      );
      transaction.write('INSERT INTO ncmp.module_set VALUES ($1, $2) ON CONFLICT DO NOTHING', [
        name,
        JSON.stringify(modules),
      ]);
    });
  }

  /** Anybody may delete an unused schema set through CPS's own API, so it is made again when it is needed. */
  async restore(name: string): Promise<void> {
    if ((await this.dataspaces.find(DATASPACE)) && (await this.schemaSets.list(DATASPACE, name)).length > 0)
      return;
    const definitions = await this.definitions(await this.modulesOf({ moduleSet: name }));
    await this.ensureSchemaSet(
      name,
      definitions.map((each) => ({ file: fileOf(each), text: each.content })),
    );
  }

  private async ensureSchemaSet(name: string, sources: { file: string; text: string }[]): Promise<void> {
    await this.dataspaces
      .create(DATASPACE)
      .then(() => this.dataspaces.configure(DATASPACE, { history: false }), unlessItExists);
    await this.schemaSets.create(DATASPACE, name, sources).catch(unlessItExists);
  }

  private once(key: string, work: () => Promise<string>): Promise<string> {
    const running = this.resolving.get(key) ?? work().finally(() => this.resolving.delete(key));
    this.resolving.set(key, running);
    return running;
  }
}
