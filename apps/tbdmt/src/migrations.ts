import type { DatabaseSchema } from '@trunkline/runtime';

export const tbdmtSchema: DatabaseSchema = {
  name: 'tbdmt',
  migrations: [
    {
      name: 'Templates1797811200000',
      sql: 'CREATE TABLE tbdmt.template (id text PRIMARY KEY, definition json NOT NULL)',
    },
  ],
};
