import type { DatabaseSchema } from '@trunkline/runtime';

export const appcSchema: DatabaseSchema = {
  name: 'appc',
  migrations: [
    {
      name: 'Commands1797825600000',
      sql: `
        CREATE TABLE appc.server (name text PRIMARY KEY, sealed text NOT NULL);
        CREATE TABLE appc.host_key (address text PRIMARY KEY, fingerprint text NOT NULL);
        CREATE TABLE appc.action (vnf_type text, action text, mapping jsonb NOT NULL, PRIMARY KEY (vnf_type, action));
        CREATE TABLE appc.lock (vnf_id text PRIMARY KEY, request_id text NOT NULL);

        CREATE TABLE appc.request (
          id text PRIMARY KEY,
          position bigint GENERATED ALWAYS AS IDENTITY,
          vnf_id text NOT NULL,
          request_id text NOT NULL,
          request jsonb NOT NULL,
          sealed_payload text NOT NULL,
          status jsonb,
          sealed_results text
        );
        CREATE INDEX request_open ON appc.request (vnf_id) WHERE status IS NULL;
        CREATE INDEX request_by_id ON appc.request (request_id, position);`,
    },
  ],
};
