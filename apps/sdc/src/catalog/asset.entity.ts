import type { CatalogProperty, CatalogResource } from '@trunkline/contracts';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Artifact } from '../artifacts/artifact-index';
import type { NetworkFunction } from '../functions/descriptor';

export const ASSET_KINDS = ['services', 'resources'] as const;
export type AssetKind = (typeof ASSET_KINDS)[number];
export type LifecycleState = 'NOT_CERTIFIED_CHECKOUT' | 'NOT_CERTIFIED_CHECKIN' | 'CERTIFIED';

/** One version of a service or a resource. A certified one never changes. */
@Entity({ schema: 'sdc', name: 'asset' })
export class Asset {
  @PrimaryColumn('text') uuid!: string;
  @Column('text') kind!: AssetKind;
  @Column('text', { name: 'invariant_uuid' }) invariantUuid!: string;
  @Column('text') name!: string;
  @Column('text') version!: string;
  @Column('text') state!: LifecycleState;
  @Column('text') category = '';
  @Column('text') subcategory = '';
  @Column('text', { name: 'resource_type' }) resourceType = '';
  @Column('text') description = '';
  @Column('jsonb') metadata: Record<string, string> = {};
  @Column('jsonb') resources: CatalogResource[] = [];
  /** Null until the package has been indexed. */
  @Column('jsonb', { nullable: true }) artifacts: Artifact[] | null = [];
  /** The inputs of a service that was created without a package. */
  @Column('jsonb') properties: CatalogProperty[] = [];
  @Column('jsonb', { name: 'network_function', nullable: true }) networkFunction: NetworkFunction | null =
    null;
  @Column('jsonb') warnings: string[] = [];
  @Column('text', { name: 'onboarded_by' }) updatedBy!: string;
  @Column('timestamptz', { name: 'onboarded_at' }) createdAt = new Date();
  @Column('timestamptz', { name: 'updated_at' }) updatedAt = new Date();
  /** Of the files as they were sent. */
  @Column('text') digest = '';
  @Column('bytea', { select: false, nullable: true }) package?: Buffer | null;
  /** A draft's package may hold nothing but artifacts. */
  @Column('boolean', { name: 'has_template' }) hasTemplate = false;
  /** For a resource that came inside a service: the service whose package holds its files. */
  @Column('text', { nullable: true }) source: string | null = null;
  @Column('text', { name: 'distribution_id', nullable: true }) distributionId: string | null = null;
  @Column('boolean') distributed = false;
  /** Of the latest distribution, by consumer: empty text for success, otherwise its reason. */
  @Column('jsonb') reports: Record<string, string> = {};
}

type Essentials = 'uuid' | 'kind' | 'invariantUuid' | 'name' | 'version' | 'state' | 'updatedBy';

export const assetOf = (...parts: [Pick<Asset, Essentials> & Partial<Asset>, ...Partial<Asset>[]]): Asset =>
  parts.reduce<Asset>((asset, part) => Object.assign(asset, part), new Asset());
