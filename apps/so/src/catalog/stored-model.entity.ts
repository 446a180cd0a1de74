import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity({ schema: 'so', name: 'model' })
export class StoredModel {
  @PrimaryColumn('text') uuid!: string;
  /** A ServiceModel, templates included. */
  @Column('json') model!: object;
}
