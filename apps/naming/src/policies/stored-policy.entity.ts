import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity({ schema: 'naming', name: 'policy' })
export class StoredPolicy {
  @PrimaryColumn('text') name!: string;
  @Column('text') text!: string;
}
