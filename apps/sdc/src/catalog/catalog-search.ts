import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import {
  asList,
  ChoiceField,
  type Fields,
  FreeField,
  own,
  PageQuery,
  TextField,
  toText,
} from '@trunkline/runtime';
import { SdcError } from '../errors';
import { Asset, type AssetKind } from './asset.entity';
import { DISTRIBUTED, NOT_DISTRIBUTED, toSummary } from './catalog-mapper';

export class CatalogQuery extends PageQuery {
  @TextField() category?: string;
  @TextField() name?: string;
  @TextField() invariantUUID?: string;
  @TextField({ description: '1.0, equals:1.0, lessThan:2, greaterThan:1 or highestMatchingVersionOnly:true' })
  version?: string;
  @ChoiceField([DISTRIBUTED, NOT_DISTRIBUTED]) distributionStatus?: string;
  @TextField() subCategory?: string;
  @TextField() resourceType?: string;
  @FreeField({ description: "key:value, for the template's metadata. May be repeated" }) metadata?: unknown;
  @FreeField({ description: 'Keys to add as additionalRequestedMetadata. May be repeated' })
  include?: unknown;
}

const SHARED_FILTERS = {
  category: 'asset.category = :category',
  name: 'asset.name = :name',
  invariantUUID: 'asset.invariant_uuid = :invariantUUID',
};
const FILTERS: Record<AssetKind, Record<string, string>> = {
  services: {
    ...SHARED_FILTERS,
    distributionStatus: `asset.distributed = (:distributionStatus = '${DISTRIBUTED}')`,
  },
  resources: {
    ...SHARED_FILTERS,
    subCategory: 'asset.subcategory = :subCategory',
    resourceType: 'upper(asset.resource_type) = upper(:resourceType)',
  },
};
const COMPARISONS = { equals: '=', lessThan: '<', greaterThan: '>' };
const SUMMARY_COLUMNS = [
  'uuid',
  'kind',
  'invariantUuid',
  'name',
  'version',
  'state',
  'category',
  'subcategory',
  'resourceType',
  'description',
  'metadata',
  'updatedBy',
  'createdAt',
  'updatedAt',
  'distributed',
] satisfies (keyof Asset)[];

/** The numbers in a version, so that 1.10 comes after 1.9 and 2 equals 2.0. */
const numbersIn = (version: string): string =>
  `ARRAY(SELECT part[1]::numeric FROM regexp_matches(regexp_replace(${version}, '([.]0+)+$', ''), '[0-9]+', 'g') part)`;

const pairIn = (text: string): [string, string] | undefined => {
  const at = text.search(/[:=]/);
  return at < 0 ? undefined : [text.slice(0, at), text.slice(at + 1)];
};

const badFilter = (filter: string, allowed: string[]): SdcError =>
  new SdcError(
    'invalid',
    'SVC4641',
    'Error: The filter %1 is not applicable. Please use one of the following filters: %2',
    [filter, allowed.join(', ')],
  );

@Injectable()
export class CatalogSearch {
  constructor(private readonly database: Database) {}

  async list(kind: AssetKind, query: CatalogQuery): Promise<Fields[]> {
    const { offset, limit, include, version, metadata, ...filters } = query;
    const conditions = Object.entries<string | undefined>({ ...filters })
      .filter(([, value]) => value !== undefined)
      .map(([name]) => {
        const condition = own(FILTERS[kind], name);
        if (!condition) throw badFilter(name, Object.keys(FILTERS[kind]));
        return condition;
      });
    const pairs = asList(metadata).map((each) => pairIn(toText(each)));
    if (!pairs.every((pair) => pair !== undefined)) throw badFilter('metadata', ['key:value']);
    if (pairs.length > 0) conditions.push('asset.metadata @> :metadata');

    const [operator, wanted] = (version && pairIn(version)) ?? [];
    const matching = (): string => ['asset.kind = :kind', ...conditions].join(' AND ');
    if (operator === 'highestMatchingVersionOnly') {
      if (wanted !== 'false')
        conditions.push(
          `asset.uuid IN (SELECT DISTINCT ON (invariant_uuid) uuid FROM sdc.asset asset WHERE ${matching()} ORDER BY invariant_uuid, ${numbersIn('version')} DESC)`,
        );
    } else if (operator !== undefined) {
      const comparison = own(COMPARISONS, operator);
      if (!comparison)
        throw badFilter(`version=${operator}`, [...Object.keys(COMPARISONS), 'highestMatchingVersionOnly']);
      conditions.push(`${numbersIn('asset.version')} ${comparison} ${numbersIn('CAST(:version AS text)')}`);
    } else if (version !== undefined) conditions.push('asset.version = :version');

    const assets = await this.database.entities
      .createQueryBuilder(Asset, 'asset')
      .select(SUMMARY_COLUMNS.map((column) => `asset.${column}`))
      .where(matching(), {
        ...filters,
        kind,
        version: wanted ?? version,
        metadata: JSON.stringify(Object.fromEntries(pairs)),
      })
      .orderBy({ 'asset.createdAt': 'ASC', 'asset.uuid': 'ASC' })
      .offset(offset)
      .limit(limit)
      .getMany();
    if (assets.length === 0 && conditions.length > 0)
      throw new SdcError('notFound', 'SVC4642', 'Error: No %1 were found to match the criteria', [kind]);
    const keys = asList(include).map(toText);
    return assets.map((asset) => ({ ...toSummary(asset), ...(keys.length > 0 && included(asset, keys)) }));
  }
}

function included({ metadata, createdAt, updatedAt, description, uuid }: Asset, keys: string[]): Fields {
  const known = {
    ...metadata,
    description,
    uniqueId: uuid,
    creationDate: String(createdAt.getTime()),
    lastUpdateDate: String(updatedAt.getTime()),
  };
  return { additionalRequestedMetadata: Object.fromEntries(keys.map((key) => [key, own(known, key)])) };
}
