import type { DatabaseSchema } from '@trunkline/runtime';
import { ServiceEntry } from './catalog/service-entry.entity';

export const sdcSchema: DatabaseSchema = {
  name: 'sdc',
  entities: [ServiceEntry],
  migrations: [
    {
      name: 'Catalog1797724800000',
      sql: `
        CREATE TABLE sdc.service (
          uuid text PRIMARY KEY,
          invariant_uuid text NOT NULL,
          name text NOT NULL,
          version text NOT NULL,
          category text NOT NULL,
          description text NOT NULL,
          resources jsonb NOT NULL,
          warnings jsonb NOT NULL,
          onboarded_by text NOT NULL,
          onboarded_at timestamptz NOT NULL DEFAULT now(),
          digest text NOT NULL,
          package bytea NOT NULL,
          distribution_id text NOT NULL UNIQUE,
          distributed boolean NOT NULL DEFAULT false,
          reports jsonb NOT NULL DEFAULT '{}',
          UNIQUE (invariant_uuid, version)
        );`,
    },
  ],
};
