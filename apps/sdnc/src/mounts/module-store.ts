import { hash } from 'node:crypto';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { getSchema, listSchemas, type NetconfSession, RpcError, type SchemaName } from '@trunkline/netconf';
import { compileSchema, type Schema, SchemaError } from '@trunkline/yang';
import { LRUCache } from 'lru-cache';

export interface DeviceSchema {
  schema: Schema;
  modules: SchemaName[];
  /** The modules that could not be had or compiled, and why. */
  unusable: [SchemaName, string][];
  tag: string;
}

const MAX_MODULES = 2000;

const fileOf = ({ name, revision }: Pick<SchemaName, 'name' | 'revision'>): string =>
  `${name}@${revision}.yang`;
const digestOf = (modules: SchemaName[]): string =>
  hash('sha256', modules.map(fileOf).sort().join()).slice(0, 24);

/** The YANG of all devices. A name and a revision stand for one text, so each is fetched once. */
@Injectable()
export class ModuleStore {
  private readonly whole = new LRUCache<string, DeviceSchema>({ max: 50 });

  constructor(private readonly database: Database) {}

  /** A module that is faulty, and those that need it, are left out, so that the rest of the device can be used. */
  async schemaOf(session: NetconfSession): Promise<DeviceSchema> {
    const listed = await listSchemas(session);
    if (listed.length > MAX_MODULES) throw new Error(`it lists over ${MAX_MODULES} modules`);
    const key = digestOf(listed);
    const known = this.whole.get(key);
    if (known) return known;

    const texts = new Map((await this.sources(listed)).map((each) => [fileOf(each), each.source]));
    const unusable: DeviceSchema['unusable'] = [];
    for (const module of listed.filter((each) => !texts.has(fileOf(each)))) {
      try {
        texts.set(fileOf(module), await getSchema(session, module));
      } catch (error) {
        if (!(error instanceof RpcError)) throw error;
        unusable.push([module, `the device does not give it out: ${error.message}`]);
      }
    }
    // Many devices of one kind connect at once, and the first has done the rest by now.
    const found = this.whole.get(key) ?? (await compileLeavingOut(listed, texts, unusable));
    await this.database.query(
      'INSERT INTO sdnc.module SELECT * FROM unnest($1::text[], $2::text[], $3::text[]) ORDER BY 1, 2 ON CONFLICT DO NOTHING',
      [
        found.modules.map(({ name }) => name),
        found.modules.map(({ revision }) => revision),
        found.modules.map((each) => texts.get(fileOf(each))),
      ],
    );
    if (found.unusable.length === 0) this.whole.set(key, found);
    return found;
  }

  sources(
    modules: Pick<SchemaName, 'name' | 'revision'>[],
  ): Promise<{ name: string; revision: string; source: string }[]> {
    return this.database.scan(
      'SELECT * FROM sdnc.module WHERE (name, revision) IN (SELECT * FROM unnest($1::text[], $2::text[]))',
      [modules.map(({ name }) => name), modules.map(({ revision }) => revision)],
    );
  }

  /** That revision or else the next newer one; without a revision, the newest. */
  async nearest(
    name: string,
    revision: string | undefined,
  ): Promise<{ revision: string; source: string } | undefined> {
    const order = revision === undefined ? 'DESC' : 'ASC';
    const text = `SELECT revision, source FROM sdnc.module WHERE name = $1 AND revision >= $2 ORDER BY revision ${order} LIMIT 1`;
    return (await this.database.query<{ revision: string; source: string }>(text, [name, revision ?? '']))[0];
  }
}

async function compileLeavingOut(
  listed: SchemaName[],
  texts: Map<string, string>,
  unusable: DeviceSchema['unusable'],
): Promise<DeviceSchema> {
  for (let modules = listed.filter((each) => texts.has(fileOf(each))); ;) {
    await yieldToOthers();
    try {
      const schema = compileSchema(
        modules.map((each) => ({ file: fileOf(each), text: texts.get(fileOf(each)) ?? '' })),
      );
      return { schema, modules, unusable, tag: digestOf(modules) };
    } catch (error) {
      const culprit =
        error instanceof SchemaError && modules.find((each) => error.message.startsWith(fileOf(each)));
      if (!culprit) throw error;
      unusable.push([culprit, error.message]);
      modules = modules.filter((each) => each !== culprit);
    }
  }
}
