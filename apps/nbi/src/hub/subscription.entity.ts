import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Terms } from './hub-query';

@Entity({ schema: 'nbi', name: 'subscription' })
export class Subscription {
  @PrimaryColumn('text') id!: string;
  /** Without its password. */
  @Column('text') callback!: string;
  /** Encrypted. */
  @Column('text', { nullable: true }) password!: string | null;
  @Column('text') query!: string;
  @Column('jsonb') terms!: Terms;
  /** Of the callback and the query, which together must be unique. */
  @Column('text') digest!: string;
  @Column('timestamptz', { name: 'created_at' }) createdAt!: Date;
}
