import { BooleanField, InstantField, TextField } from '@trunkline/runtime';
import type { WriteOptions } from './data-writer';

export class ChangeQuery {
  @InstantField({ description: 'When the data was seen, for history. The default is now' })
  'observed-timestamp'?: string;
  @BooleanField({ description: 'Check everything and store nothing' }) 'dry-run'?: boolean;
  @BooleanField({ description: 'The whole anchor must be valid afterwards' }) strict?: boolean;
}

export class WriteQuery extends ChangeQuery {
  @TextField({
    maxLength: 16_000,
    description: 'The parent of the body, or the node to delete. The default is /',
  })
  xpath?: string;
}

export const optionsOf = (query: ChangeQuery): WriteOptions => ({
  observedAt: query['observed-timestamp'],
  dryRun: query['dry-run'],
  strict: query.strict,
});
