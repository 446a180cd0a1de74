import type { DatabaseSchema } from '@trunkline/runtime';

export const sdncSchema: DatabaseSchema = {
  name: 'sdnc',
  migrations: [
    {
      name: 'Topology1797724800000',
      sql: `
        CREATE TABLE sdnc.resource (
          id text PRIMARY KEY,
          kind text NOT NULL,
          service_id text NOT NULL,
          parent_id text REFERENCES sdnc.resource,
          name text NOT NULL,
          status text NOT NULL,
          last_action text NOT NULL,
          assignment json NOT NULL,
          assigned_at timestamptz NOT NULL DEFAULT now()
        ) WITH (fillfactor = 80);
        CREATE INDEX resource_service ON sdnc.resource (service_id);
        CREATE INDEX resource_parent ON sdnc.resource (parent_id);
        CREATE INDEX resource_services ON sdnc.resource (id) WHERE kind = 'service';`,
    },
  ],
};
