import type { DatabaseSchema } from '@trunkline/runtime';
import { StoredPolicy } from './policies/stored-policy.entity';

export const namingSchema: DatabaseSchema = {
  name: 'naming',
  entities: [StoredPolicy],
  migrations: [
    {
      name: 'Names1797724800000',
      sql: `
        CREATE TABLE naming.policy (name text PRIMARY KEY, text text NOT NULL);

        CREATE TABLE naming.name (
          id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          naming_type text NOT NULL,
          name text NOT NULL,
          external_key text,
          resource_name text NOT NULL,
          ordinal integer NOT NULL,
          needed_by text[],
          counter uuid,
          sequence bigint,
          created_at timestamptz NOT NULL DEFAULT now(),
          released_at timestamptz
        );
        CREATE UNIQUE INDEX name_held ON naming.name (naming_type, name) WHERE released_at IS NULL;
        CREATE UNIQUE INDEX name_slot ON naming.name (external_key, naming_type, resource_name, ordinal)
          WHERE released_at IS NULL AND external_key <> 'AAI-BACKPOPULATE';
        CREATE UNIQUE INDEX name_number ON naming.name (counter, sequence)
          WHERE released_at IS NULL AND counter IS NOT NULL;
        CREATE INDEX name_key ON naming.name (external_key);
        CREATE INDEX name_counter ON naming.name (counter, sequence) WHERE counter IS NOT NULL;
        CREATE INDEX name_needed ON naming.name USING gin (needed_by) WHERE needed_by IS NOT NULL;`,
    },
  ],
};
