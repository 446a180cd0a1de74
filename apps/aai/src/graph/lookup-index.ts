import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database, type Transaction, violatedIndex } from '@trunkline/database';
import { Lifecycle, SettingError } from '@trunkline/runtime';
import { InventorySchema, type NodeType } from '../schema/inventory-schema';
import { SCHEMA_SETTING } from '../settings';

/** Whether each indexed property is unique. */
type Indexed = Record<string, boolean>;

const STORED_TYPES = 'SELECT type FROM aai.tally GROUP BY type HAVING sum(nodes) > 0';

const CLEAR = 'DELETE FROM aai.lookup USING aai.node WHERE node.id = node_id AND node.type = $1';

const FILL = `
  INSERT INTO aai.lookup
  SELECT id, encode(substr(sha256(convert_to(concat_ws(E'\\n', type, key, properties ->> key), 'UTF8')), 1, 16), 'hex')::uuid,
         value::boolean
  FROM aai.node, jsonb_each_text($2)
  WHERE type = $1 AND jsonb_typeof(properties -> key) IN ('string', 'number', 'boolean')`;

const RECORD = `
  INSERT INTO aai.indexed SELECT * FROM jsonb_each($1) ON CONFLICT (type) DO UPDATE SET properties = excluded.properties`;

const indexedOf = ({ indexed, unique }: NodeType): Indexed =>
  Object.fromEntries(indexed.map((property) => [property, unique?.includes(property) ?? false]));

/** At start, fits the stored nodes to the schema: a type whose indexed properties have changed is indexed again. */
@Injectable()
export class LookupIndex {
  constructor(
    private readonly schema: InventorySchema,
    database: Database,
    lifecycle: Lifecycle,
  ) {
    lifecycle.addSetup(() => database.transaction((transaction) => this.update(transaction)));
  }

  private async update(transaction: Transaction): Promise<void> {
    transaction.lock('aai.indexed');
    const stored = (await transaction.query<{ type: string }>(STORED_TYPES)).map(({ type }) => type);
    const strangers = stored.filter((type) => !this.schema.named(type));
    if (strangers.length > 0)
      throw new SettingError(
        SCHEMA_SETTING,
        `must declare ${strangers.join(', ')}: the inventory holds such nodes`,
      );

    const rows = await transaction.query<{ type: string; properties: Indexed }>('SELECT * FROM aai.indexed');
    const recorded = new Map(rows.map(({ type, properties }) => [type, properties]));
    const changed = this.schema.types.filter(
      (type) => !isDeepStrictEqual(recorded.get(type.name), indexedOf(type)),
    );
    for (const type of changed.filter(({ name }) => stored.includes(name))) {
      transaction.write(CLEAR, [type.name]);
      await transaction.query(FILL, [type.name, JSON.stringify(indexedOf(type))]).catch((error: unknown) => {
        if (violatedIndex(error) !== 'lookup_unique') throw error;
        const unique = type.unique?.join(', ') ?? '';
        throw new SettingError(
          SCHEMA_SETTING,
          `wants each ${type.name} to have its own ${unique}, but stored ones share a value`,
        );
      });
    }
    transaction.write(RECORD, [
      JSON.stringify(Object.fromEntries(changed.map((type) => [type.name, indexedOf(type)]))),
    ]);
  }
}
