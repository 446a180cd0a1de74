import { BooleanField, IntegerField, PageQuery, TextField } from '@trunkline/runtime';
import { Max } from 'class-validator';
import { MAX_RETENTION_DAYS } from '../settings';

export class DataspaceQuery {
  @TextField({ required: true }) 'dataspace-name'!: string;
}

export class SettingsInput {
  @BooleanField({ description: 'Whether changes are recorded' }) history?: boolean;
  @Max(MAX_RETENTION_DAYS, { message: `must be at most ${MAX_RETENTION_DAYS}` })
  @IntegerField({ description: 'How long records are kept' })
  retentionDays?: number;
  @BooleanField({ description: 'Whether each write must leave the whole anchor valid' }) strict?: boolean;
}

export class SchemaSetQuery {
  @TextField({ required: true }) 'schema-set-name'!: string;
  @BooleanField({ description: 'Refuse flaws such as a leafref that leads nowhere' }) strict?: boolean;
}

export class AnchorQuery {
  @TextField({ required: true }) 'schema-set-name'!: string;
  @TextField({ required: true }) 'anchor-name'!: string;
}

export class AnchorListQuery extends PageQuery {
  @TextField({ description: 'Separated by commas' }) 'schema-set-names'?: string;
}
