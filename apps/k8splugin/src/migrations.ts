import type { DatabaseSchema } from '@trunkline/runtime';

export const k8spluginSchema: DatabaseSchema = {
  name: 'k8splugin',
  migrations: [
    {
      name: 'Bundles1797818400000',
      sql: `
        -- A definition is the part of kind 'definition' with an empty name. Its profiles and templates hang from it.
        CREATE TABLE k8splugin.part (
          rb_name text,
          rb_version text,
          kind text,
          name text,
          details jsonb NOT NULL,
          content bytea,
          parent_kind text GENERATED ALWAYS AS ('definition') STORED,
          parent_name text GENERATED ALWAYS AS ('') STORED,
          PRIMARY KEY (kind, rb_name, rb_version, name),
          FOREIGN KEY (parent_kind, rb_name, rb_version, parent_name) REFERENCES k8splugin.part ON DELETE CASCADE
        );
        CREATE INDEX part_parent ON k8splugin.part (rb_name, rb_version);

        CREATE TABLE k8splugin.instance (
          id text PRIMARY KEY,
          position bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
          rb_name text NOT NULL,
          rb_version text NOT NULL,
          profile_kind text GENERATED ALWAYS AS ('profile') STORED,
          profile_name text NOT NULL,
          state text NOT NULL,
          setup json NOT NULL,
          previous json,
          FOREIGN KEY (profile_kind, rb_name, rb_version, profile_name) REFERENCES k8splugin.part
        );
        CREATE INDEX instance_profile ON k8splugin.instance (rb_name, rb_version, profile_name);

        CREATE TABLE k8splugin.snapshot (
          instance_id text REFERENCES k8splugin.instance ON DELETE CASCADE,
          digest text,
          content bytea NOT NULL,
          PRIMARY KEY (instance_id, digest)
        );

        CREATE TABLE k8splugin.config (
          instance_id text REFERENCES k8splugin.instance ON DELETE CASCADE,
          name text,
          position bigint GENERATED ALWAYS AS IDENTITY,
          config json NOT NULL,
          PRIMARY KEY (instance_id, name)
        );

        CREATE TABLE k8splugin.task (
          id text PRIMARY KEY,
          instance_id text NOT NULL,
          kind text NOT NULL,
          input json NOT NULL,
          outcome json,
          started_at timestamptz NOT NULL DEFAULT now(),
          ended_at timestamptz
        );
        CREATE INDEX task_instance ON k8splugin.task (instance_id);
        CREATE INDEX task_ended ON k8splugin.task (ended_at);

        CREATE TABLE k8splugin.notice (
          instance_id text REFERENCES k8splugin.instance ON DELETE CASCADE,
          name text,
          changes json,
          sent_at timestamptz,
          PRIMARY KEY (instance_id, name)
        );

        CREATE TABLE k8splugin.network (name text PRIMARY KEY, network json NOT NULL);`,
    },
  ],
};
