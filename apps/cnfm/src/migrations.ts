import type { DatabaseSchema } from '@trunkline/runtime';

export const cnfmSchema: DatabaseSchema = {
  name: 'cnfm',
  migrations: [
    {
      name: 'Instances1797818400000',
      sql: `
        CREATE TABLE cnfm.instance (
          id text PRIMARY KEY,
          position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
          name text NOT NULL,
          info json NOT NULL,
          descriptor json NOT NULL,
          parameters json NOT NULL,
          deployment json,
          operation_id text
        );
        CREATE UNIQUE INDEX instance_name ON cnfm.instance (name);

        CREATE TABLE cnfm.chart (
          instance_id text REFERENCES cnfm.instance ON DELETE CASCADE,
          digest text,
          content bytea NOT NULL,
          PRIMARY KEY (instance_id, digest)
        );

        CREATE TABLE cnfm.operation (
          id text PRIMARY KEY,
          position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
          instance_id text NOT NULL,
          type text NOT NULL,
          state text NOT NULL,
          parameters json NOT NULL,
          goal json NOT NULL,
          course json NOT NULL,
          started_at timestamptz NOT NULL,
          entered_at timestamptz NOT NULL
        );
        CREATE INDEX operation_instance ON cnfm.operation (instance_id);`,
    },
  ],
};
