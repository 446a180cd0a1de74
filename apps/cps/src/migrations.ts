import type { DatabaseSchema } from '@trunkline/runtime';

/*
 * `node` holds the data as it is, and `past_node` each row that a change took out of it. `born` and `died` are versions
 * of the anchor, so the two give the data at any version. Places, kinds and terms are explained in `@trunkline/cps-path`.
 * What is deleted is only marked, and swept once neither history nor a running read needs it.
 */
export const cpsSchema: DatabaseSchema = {
  name: 'cps',
  migrations: [
    {
      name: 'Configuration1797811200000',
      sql: `
        CREATE TABLE cps.dataspace (
          id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          name text NOT NULL,
          history boolean NOT NULL DEFAULT true,
          retention_days integer,
          strict boolean NOT NULL DEFAULT false,
          deleted boolean NOT NULL DEFAULT false
        );
        CREATE UNIQUE INDEX dataspace_name ON cps.dataspace (name) WHERE NOT deleted;

        CREATE TABLE cps.schema_set (
          id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          dataspace_id integer NOT NULL REFERENCES cps.dataspace,
          name text NOT NULL,
          digest text NOT NULL,
          modules json NOT NULL,
          sources json NOT NULL,
          paths json NOT NULL,
          deleted boolean NOT NULL DEFAULT false
        );
        CREATE UNIQUE INDEX schema_set_name ON cps.schema_set (dataspace_id, name) WHERE NOT deleted;
        CREATE INDEX schema_set_deleted ON cps.schema_set (dataspace_id) WHERE deleted;

        CREATE TABLE cps.anchor (
          id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          dataspace_id integer NOT NULL REFERENCES cps.dataspace,
          schema_set_id integer NOT NULL REFERENCES cps.schema_set,
          name text NOT NULL,
          version bigint NOT NULL DEFAULT 0,
          empty boolean NOT NULL DEFAULT true,
          deleted boolean NOT NULL DEFAULT false
        );
        CREATE UNIQUE INDEX anchor_name ON cps.anchor (dataspace_id, name) WHERE NOT deleted;
        CREATE INDEX anchor_deleted ON cps.anchor (dataspace_id, name) WHERE deleted;
        CREATE INDEX anchor_schema_set ON cps.anchor (schema_set_id);

        CREATE TABLE cps.node (
          kind bigint NOT NULL,
          born bigint NOT NULL,
          anchor_id integer NOT NULL,
          place text COLLATE "C" NOT NULL,
          key text COLLATE "C" NOT NULL,
          leaves text NOT NULL,
          terms integer[] NOT NULL,
          PRIMARY KEY (anchor_id, place)
        );
        CREATE INDEX node_sibling ON cps.node (kind, left(place, -6), hashtextextended(key, 0));
        CREATE INDEX node_terms ON cps.node USING gin (terms) WITH (gin_pending_list_limit = 512);

        CREATE TABLE cps.past_node (
          born bigint NOT NULL,
          died bigint NOT NULL,
          anchor_id integer NOT NULL,
          place text COLLATE "C" NOT NULL,
          key text COLLATE "C" NOT NULL,
          leaves text NOT NULL,
          PRIMARY KEY (anchor_id, place, died, born)
        );

        CREATE TABLE cps.change (
          id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          version bigint NOT NULL,
          observed_at timestamptz NOT NULL,
          committed_at timestamptz NOT NULL,
          anchor_id integer NOT NULL,
          dataspace_id integer NOT NULL,
          anchor text COLLATE "C" NOT NULL,
          schema_set text NOT NULL,
          operation text NOT NULL,
          listed boolean NOT NULL,
          UNIQUE (anchor_id, version)
        );
        CREATE INDEX change_of_anchor ON cps.change (dataspace_id, anchor, observed_at, id) WHERE listed;
        CREATE INDEX change_of_schema_set ON cps.change (dataspace_id, schema_set, observed_at, id) WHERE listed;
        CREATE INDEX change_age ON cps.change (dataspace_id, listed, committed_at);`,
    },
  ],
};
