import type { DatabaseSchema } from '@trunkline/runtime';

export const ncmpSchema: DatabaseSchema = {
  name: 'ncmp',
  migrations: [
    {
      name: 'Handles1797829200000',
      sql: `
        CREATE TABLE ncmp.dmi (name text PRIMARY KEY, is_up boolean NOT NULL DEFAULT true);
        CREATE TABLE ncmp.module (name text, revision text, source text NOT NULL, PRIMARY KEY (name, revision));
        CREATE TABLE ncmp.module_set (name text PRIMARY KEY, modules jsonb NOT NULL);
        CREATE TABLE ncmp.tag (tag text PRIMARY KEY, module_set text NOT NULL REFERENCES ncmp.module_set);

        CREATE SEQUENCE ncmp.revisions;
        CREATE TABLE ncmp.handle (
          id text COLLATE "C" PRIMARY KEY,
          alternate_id text NOT NULL,
          tag text NOT NULL,
          data_producer text NOT NULL,
          data_dmi text NOT NULL,
          model_dmi text NOT NULL,
          public jsonb NOT NULL,
          private jsonb NOT NULL,
          is_trusted boolean NOT NULL,
          state text NOT NULL DEFAULT 'ADVISED',
          lock_reason text,
          lock_details text,
          updated_at timestamptz NOT NULL DEFAULT now(),
          module_set text,
          sync_state text NOT NULL DEFAULT 'NONE_REQUESTED',
          synced_at timestamptz,
          -- When its modules are next to be fetched, and the request that this is for.
          due_at timestamptz DEFAULT now(),
          revision bigint NOT NULL DEFAULT nextval('ncmp.revisions'),
          attempts integer NOT NULL DEFAULT 0
        );
        CREATE UNIQUE INDEX handle_alternate ON ncmp.handle (alternate_id) WHERE alternate_id <> '';
        CREATE INDEX handle_due ON ncmp.handle (due_at) WHERE due_at IS NOT NULL;`,
    },
  ],
};
