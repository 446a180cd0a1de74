import type { DatabaseSchema } from '@trunkline/runtime';

/** The library's own schema, which CNFM and k8splugin reach only through it. */
export const kubernetesSchema: DatabaseSchema = {
  name: 'kubernetes',
  migrations: [
    {
      name: 'Releases1797818400000',
      sql: `
        CREATE TABLE kubernetes.cluster (
          name text PRIMARY KEY,
          cloud_owner text NOT NULL,
          region_id text NOT NULL,
          tenant_id text,
          server text NOT NULL,
          namespace text NOT NULL,
          labels json NOT NULL,
          extras json,
          kubeconfig text NOT NULL
        );
        CREATE INDEX cluster_region ON kubernetes.cluster (region_id);

        CREATE TABLE kubernetes.release (
          id text PRIMARY KEY,
          app text NOT NULL,
          owner_id text NOT NULL,
          cluster text NOT NULL REFERENCES kubernetes.cluster,
          namespace text NOT NULL,
          name text NOT NULL,
          position bigint GENERATED ALWAYS AS IDENTITY,
          state text NOT NULL DEFAULT 'changing',
          revision integer NOT NULL DEFAULT 0,
          digest text,
          objects json NOT NULL DEFAULT '[]',
          overlaid json NOT NULL DEFAULT '[]',
          inventory json,
          changed_at timestamptz NOT NULL DEFAULT now(),
          unread boolean NOT NULL DEFAULT false,
          summary json,
          seen json NOT NULL DEFAULT '{}',
          entries json NOT NULL DEFAULT '[]'
        );
        CREATE UNIQUE INDEX release_name ON kubernetes.release (cluster, namespace, name);
        CREATE INDEX release_owner ON kubernetes.release (app, owner_id);
        CREATE INDEX release_unread ON kubernetes.release (app) WHERE unread;

        CREATE TABLE kubernetes.lease (name text PRIMARY KEY, holder uuid NOT NULL, until timestamptz NOT NULL);

        CREATE TABLE kubernetes.subscriber (
          scope text,
          id text,
          url text NOT NULL,
          details json NOT NULL,
          PRIMARY KEY (scope, id)
        );`,
    },
  ],
};
