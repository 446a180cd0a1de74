import type { DatabaseSchema } from '@trunkline/runtime';
import { Asset } from './catalog/asset.entity';

export const sdcSchema: DatabaseSchema = {
  name: 'sdc',
  entities: [Asset],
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
    {
      name: 'Assets1797822000000',
      sql: `
        ALTER TABLE sdc.service RENAME TO asset;
        ALTER TABLE sdc.asset
          ADD kind text NOT NULL DEFAULT 'services',
          ADD state text NOT NULL DEFAULT 'CERTIFIED',
          ADD subcategory text NOT NULL DEFAULT '',
          ADD resource_type text NOT NULL DEFAULT '',
          ADD metadata jsonb NOT NULL DEFAULT '{}',
          ADD artifacts jsonb,
          ADD properties jsonb NOT NULL DEFAULT '[]',
          ADD network_function jsonb,
          ADD updated_at timestamptz,
          ADD has_template boolean NOT NULL DEFAULT true,
          ADD source text REFERENCES sdc.asset ON DELETE CASCADE,
          ALTER package DROP NOT NULL,
          ALTER distribution_id DROP NOT NULL;
        UPDATE sdc.asset SET updated_at = onboarded_at;
        ALTER TABLE sdc.asset ALTER updated_at SET NOT NULL;
        CREATE INDEX ON sdc.asset (source);

        -- The row as it was before a check-out, for undoing that.
        CREATE TABLE sdc.checked_in (uuid text PRIMARY KEY REFERENCES sdc.asset ON DELETE CASCADE, row jsonb NOT NULL);

        CREATE TABLE sdc.distribution (
          id text PRIMARY KEY,
          service_uuid text NOT NULL REFERENCES sdc.asset ON DELETE CASCADE,
          started_by text NOT NULL,
          started_at timestamptz NOT NULL DEFAULT now()
        );
        CREATE INDEX ON sdc.distribution (service_uuid);
        INSERT INTO sdc.distribution SELECT distribution_id, uuid, onboarded_by, onboarded_at FROM sdc.asset;

        CREATE TABLE sdc.distribution_report (
          position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          distribution_id text NOT NULL REFERENCES sdc.distribution ON DELETE CASCADE,
          report jsonb NOT NULL
        );
        CREATE UNIQUE INDEX ON sdc.distribution_report (distribution_id, md5(report::text));`,
    },
  ],
};
