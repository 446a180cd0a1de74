import { Injectable } from '@nestjs/common';
import type { NameReply } from '@trunkline/contracts';
import { Database, type Transaction } from '@trunkline/database';

/** The key under which names that were found in the inventory are kept out of use. */
export const TAKEN_IN_INVENTORY = 'AAI-BACKPOPULATE';

export interface NameRow {
  type: string;
  name: string;
  /** Null for a name that was made only because another one is built on it. */
  key: string | null;
  resourceName: string;
  /** Tells apart elements of one request that agree in key, type and resource name. */
  ordinal: number;
  /** For a name without a key: the keys of the names built on it. It is released with the last of them. */
  neededBy?: string[];
  /** A digest of the text before and after the sequence number. */
  counter?: string;
  sequence?: number;
}

export interface HeldName extends NameRow {
  id: string;
}

const INSERT = `
  INSERT INTO naming.name (naming_type, name, external_key, resource_name, ordinal, needed_by, counter, sequence)
  SELECT * FROM json_to_recordset($1) AS r (
    type text, name text, key text, "resourceName" text, ordinal integer, "neededBy" text[], counter uuid, sequence bigint)`;

@Injectable()
export class NameRepository {
  constructor(private readonly database: Database) {}

  heldUnder(keys: string[]): Promise<HeldName[]> {
    return this.database.query(
      `SELECT id, naming_type AS type, name, external_key AS key, resource_name AS "resourceName", ordinal
       FROM naming.name WHERE external_key = ANY ($1) AND released_at IS NULL`,
      [keys],
    );
  }

  async holderOf(type: string, name: string): Promise<Pick<HeldName, 'id' | 'key'> | undefined> {
    const [holder] = await this.database.query<Pick<HeldName, 'id' | 'key'>>(
      'SELECT id, external_key AS key FROM naming.name WHERE naming_type = $1 AND name = $2 AND released_at IS NULL',
      [type, name],
    );
    return holder;
  }

  /** The highest number that a counter ever gave, released or not. */
  highest(counter: string): Promise<number | undefined> {
    return this.number('SELECT max(sequence) AS number FROM naming.name WHERE counter = $1', [counter]);
  }

  highestReleased(
    counter: string,
    range: { start: number; max: number },
    except: number[],
  ): Promise<number | undefined> {
    return this.number(
      `SELECT sequence AS number FROM naming.name WHERE counter = $1 AND sequence BETWEEN $2 AND $3 AND sequence <> ALL ($4)
       GROUP BY sequence HAVING bool_and(released_at IS NOT NULL) ORDER BY sequence DESC LIMIT 1`,
      [counter, range.start, range.max, except],
    );
  }

  /** Throws a unique violation if a rival took one of the names, numbers or keys first. */
  async store(rows: NameRow[], replacedIds: string[]): Promise<void> {
    if (rows.length === 0) return;
    if (replacedIds.length === 0) {
      await this.database.query(INSERT, [JSON.stringify(rows)]);
      return;
    }
    await this.database.transaction((transaction) => {
      transaction.write('DELETE FROM naming.name WHERE id = ANY ($1)', [replacedIds]);
      transaction.write(INSERT, [JSON.stringify(rows)]);
    });
  }

  async storeIfFree(row: NameRow): Promise<void> {
    await this.database.query(`${INSERT} ON CONFLICT DO NOTHING`, [JSON.stringify([row])]);
  }

  /** Answers with the names that each key held last, so that a repeated release gives the same answer. */
  release(keys: string[]): Promise<NameReply[]> {
    return this.database.transaction((transaction) => {
      markReleased(transaction, keys);
      return transaction.query(
        `SELECT external_key AS "external-key", naming_type AS "resource-name", name AS "resource-value"
         FROM (SELECT *, max(released_at) OVER (PARTITION BY external_key) AS latest
               FROM naming.name WHERE external_key = ANY ($1)) n
         WHERE released_at = latest ORDER BY array_position($1, external_key), id`,
        [keys],
      );
    });
  }

  async held(page: { limit?: number; offset?: number }): Promise<object[]> {
    return this.database.scan(
      `SELECT external_key AS "external-key", naming_type AS "naming-type", resource_name AS "resource-name",
              name AS "resource-value"
       FROM naming.name WHERE released_at IS NULL ORDER BY naming_type, name LIMIT $1 OFFSET $2`,
      [page.limit ?? 1000, page.offset ?? 0],
    );
  }

  private async number(text: string, values: unknown[]): Promise<number | undefined> {
    const [row] = await this.database.query<{ number: string | null }>(text, values);
    return row?.number ? Number(row.number) : undefined;
  }
}

function markReleased(transaction: Transaction, keys: string[]): void {
  transaction.write(
    'UPDATE naming.name SET released_at = now() WHERE external_key = ANY ($1) AND released_at IS NULL',
    [keys],
  );
  transaction.write(
    `UPDATE naming.name SET
       needed_by = nullif(ARRAY(SELECT unnest(needed_by) EXCEPT SELECT unnest($1::text[])), '{}'),
       released_at = CASE WHEN needed_by <@ $1 THEN now() END
     WHERE needed_by && $1`,
    [keys],
  );
}
