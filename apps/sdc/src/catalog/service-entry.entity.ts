import type { CatalogResource } from '@trunkline/contracts';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One version of a service, with the package that it came in. */
@Entity({ schema: 'sdc', name: 'service' })
export class ServiceEntry {
  @PrimaryColumn('text') uuid!: string;
  @Column('text', { name: 'invariant_uuid' }) invariantUuid!: string;
  @Column('text') name!: string;
  @Column('text') version!: string;
  @Column('text') category!: string;
  @Column('text') description!: string;
  @Column('jsonb') resources!: CatalogResource[];
  @Column('jsonb') warnings!: string[];
  @Column('text', { name: 'onboarded_by' }) onboardedBy!: string;
  @Column('timestamptz', { name: 'onboarded_at' }) onboardedAt!: Date;
  @Column('text') digest!: string;
  @Column('bytea', { select: false }) package!: Buffer;
  @Column('text', { name: 'distribution_id' }) distributionId!: string;
  @Column('boolean') distributed!: boolean;
  /** By consumer: empty text for success, otherwise its reason. */
  @Column('jsonb') reports!: Record<string, string>;
}
