import type { DatabaseSchema } from '@trunkline/runtime';
import { StoredModel } from './catalog/stored-model.entity';

export const soSchema: DatabaseSchema = {
  name: 'so',
  entities: [StoredModel],
  migrations: [
    {
      name: 'Requests1797724800000',
      sql: `
        CREATE TABLE so.model (uuid text PRIMARY KEY, model json NOT NULL);

        CREATE TABLE so.request (
          id uuid PRIMARY KEY,
          scope text NOT NULL,
          action text NOT NULL,
          service_id text,
          instance_path text,
          instance_name text,
          attributes jsonb NOT NULL,
          details json,
          status jsonb NOT NULL,
          started_at timestamptz NOT NULL DEFAULT now(),
          modified_at timestamptz NOT NULL DEFAULT now(),
          finished_at timestamptz
        );
        CREATE INDEX request_service ON so.request (service_id);
        CREATE INDEX request_started ON so.request (started_at);
        CREATE UNIQUE INDEX request_name_in_work ON so.request (scope, instance_name)
          WHERE finished_at IS NULL AND action = 'createInstance';`,
    },
    {
      name: 'Control1797775200000',
      sql: 'ALTER TABLE so.request ADD control text, ADD no_return text',
    },
  ],
};
