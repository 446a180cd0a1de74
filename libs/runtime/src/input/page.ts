import { IntegerField } from './fields';

/** Query parameters for lists that have no paging convention of their own. */
export class PageQuery {
  @IntegerField({ description: 'Rows to skip' }) offset?: number;
  @IntegerField({ min: 1, description: 'The most rows to return' }) limit?: number;
}
