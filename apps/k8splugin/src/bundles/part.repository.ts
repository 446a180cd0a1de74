import { Injectable } from '@nestjs/common';
import { Conditions, Database, lostRace, violatedIndex } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';
import type { BundleKey } from './bundle.dto';

export interface PartKey extends BundleKey {
  kind: 'definition' | 'profile' | 'template';
  /** Empty for a definition. */
  name: string;
}

export interface Part<Details> extends PartKey {
  details: Details;
  hasContent: boolean;
}

export const definitionKey = ({ rbName, rbVersion }: BundleKey): PartKey => ({
  rbName,
  rbVersion,
  kind: 'definition',
  name: '',
});

export const profileKey = ({ rbName, rbVersion }: BundleKey, name: string): PartKey => ({
  rbName,
  rbVersion,
  kind: 'profile',
  name,
});

export const templateKey = ({ rbName, rbVersion }: BundleKey, name: string): PartKey => ({
  rbName,
  rbVersion,
  kind: 'template',
  name,
});

const COLUMNS = `kind, rb_name AS "rbName", rb_version AS "rbVersion", name, details, content IS NOT NULL AS "hasContent"`;
const KEY = 'kind = $1 AND rb_name = $2 AND rb_version = $3 AND name = $4';

const valuesOf = ({ kind, rbName, rbVersion, name }: PartKey): string[] => [kind, rbName, rbVersion, name];

const describe = ({ kind, rbName, rbVersion, name }: PartKey): string =>
  kind === 'definition' ? `definition ${rbName}/${rbVersion}` : `${kind} ${name} of ${rbName}/${rbVersion}`;

const missing = (key: PartKey): DomainError => new DomainError('notFound', `There is no ${describe(key)}`);

/** Definitions, profiles and configuration templates: each is a few fields and an archive. */
@Injectable()
export class PartRepository {
  constructor(private readonly database: Database) {}

  async save<Details>(
    key: PartKey,
    details: Details,
    ifPresent: 'refuse' | 'replace' | 'keep',
  ): Promise<Part<Details>> {
    const onConflict = { refuse: '', replace: 'details = $5', keep: 'details = part.details' }[ifPresent];
    const [part] = await this.database
      .query<Part<Details>>(
        `INSERT INTO k8splugin.part (kind, rb_name, rb_version, name, details) VALUES ($1, $2, $3, $4, $5)
         ${onConflict && `ON CONFLICT (kind, rb_name, rb_version, name) DO UPDATE SET ${onConflict}`} RETURNING ${COLUMNS}`,
        [...valuesOf(key), JSON.stringify(details)],
      )
      .catch((error: unknown) => {
        if (violatedIndex(error)) throw new DomainError('conflict', `The ${describe(key)} already exists`);
        throw lostRace(error) ? missing(definitionKey(key)) : error;
      });
    return part as Part<Details>;
  }

  async list<Details>(
    filter: Partial<PartKey>,
    page: { offset?: number; limit?: number } = {},
  ): Promise<Part<Details>[]> {
    const conditions = new Conditions()
      .add('kind = ?', filter.kind)
      .add('rb_name = ?', filter.rbName)
      .add('rb_version = ?', filter.rbVersion)
      .add('name = ?', filter.name);
    const [limits, values] = conditions.page(page);
    const order = 'ORDER BY rb_name, rb_version, name';
    return this.database.scan(
      `SELECT ${COLUMNS} FROM k8splugin.part ${conditions.where} ${order} ${limits}`,
      values,
    );
  }

  async get<Details>(key: PartKey): Promise<Part<Details>> {
    const [part] = await this.list<Details>(key);
    if (!part) throw missing(key);
    return part;
  }

  async contentOf(key: PartKey): Promise<Buffer | undefined> {
    const text = `SELECT content FROM k8splugin.part WHERE ${KEY}`;
    const [part] = await this.database.query<{ content: Buffer | null }>(text, valuesOf(key));
    if (!part) throw missing(key);
    return part.content ?? undefined;
  }

  async setContent(key: PartKey, content: Buffer, moreDetails: object = {}): Promise<void> {
    const text = `UPDATE k8splugin.part SET content = $5, details = details || $6 WHERE ${KEY} RETURNING name`;
    const updated = await this.database.query(text, [...valuesOf(key), content, JSON.stringify(moreDetails)]);
    if (updated.length === 0) throw missing(key);
  }

  async remove(key: PartKey): Promise<void> {
    const removed = await this.database
      .query(`DELETE FROM k8splugin.part WHERE ${KEY} RETURNING name`, valuesOf(key))
      .catch((error: unknown) => {
        throw lostRace(error)
          ? new DomainError('conflict', `The ${describe(key)} still has instances`)
          : error;
      });
    if (removed.length === 0) throw missing(key);
  }
}
