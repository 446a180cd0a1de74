import type { DatabaseSchema } from '@trunkline/runtime';

export const eventsSchema: DatabaseSchema = {
  name: 'events',
  migrations: [
    {
      name: 'Queues1797724800000',
      sql: `
        CREATE TABLE events.subscription (topic text, queue text, PRIMARY KEY (topic, queue));

        CREATE TABLE events.message (
          id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          queue text NOT NULL,
          key text NOT NULL,
          lane text NOT NULL DEFAULT '',
          payload json NOT NULL,
          request_id text,
          failures integer NOT NULL DEFAULT 0,
          due_at timestamptz NOT NULL DEFAULT now()
        ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);
        CREATE INDEX message_due ON events.message (queue, due_at);
        CREATE INDEX message_order ON events.message (queue, md5(key), id);

        CREATE TABLE events.parked (
          id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          queue text NOT NULL,
          key text NOT NULL,
          lane text NOT NULL,
          payload json NOT NULL,
          request_id text,
          reason text NOT NULL,
          parked_at timestamptz NOT NULL DEFAULT now()
        );`,
    },
    {
      name: 'Selections1797775200000',
      sql: `
        ALTER TABLE events.subscription ADD selected_path text[], ADD selected_value text;
        ALTER TABLE events.message ADD reason text;`,
    },
  ],
};
