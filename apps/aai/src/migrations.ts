import type { DatabaseSchema } from '@trunkline/runtime';

export const aaiSchema: DatabaseSchema = {
  name: 'aai',
  migrations: [
    {
      name: 'Graph1797724800000',
      sql: `
        CREATE SEQUENCE aai.node_ids INCREMENT 1000 START 1000;
        CREATE TABLE aai.node (
          id bigint PRIMARY KEY,
          type text NOT NULL,
          uri text NOT NULL UNIQUE,
          parent_id bigint REFERENCES aai.node,
          model_id bigint REFERENCES aai.node DEFERRABLE INITIALLY DEFERRED,
          version bigint NOT NULL,
          properties jsonb NOT NULL
        ) WITH (fillfactor = 80);
        CREATE INDEX node_type ON aai.node (type, id);
        CREATE INDEX node_parent ON aai.node (parent_id, type, id) WHERE parent_id IS NOT NULL;
        CREATE INDEX node_model ON aai.node (model_id) WHERE model_id IS NOT NULL;

        CREATE TABLE aai.edge (
          from_id bigint REFERENCES aai.node,
          to_id bigint REFERENCES aai.node,
          label text,
          PRIMARY KEY (from_id, to_id, label)
        );
        CREATE INDEX edge_to ON aai.edge (to_id);

        CREATE TABLE aai.lookup (node_id bigint, term uuid, is_unique boolean NOT NULL, PRIMARY KEY (node_id, term));
        CREATE INDEX lookup_term ON aai.lookup (term);
        CREATE UNIQUE INDEX lookup_unique ON aai.lookup (term) WHERE is_unique;

        CREATE FUNCTION aai.conflict() RETURNS void LANGUAGE plpgsql AS $$
          BEGIN RAISE serialization_failure USING MESSAGE = 'an inventory node changed meanwhile'; END $$;`,
    },
    {
      name: 'TallyAndIndexedProperties1797776000000',
      sql: `
        CREATE TABLE aai.indexed (type text PRIMARY KEY, properties jsonb NOT NULL);

        CREATE TABLE aai.tally (type text NOT NULL, bucket bigint NOT NULL, nodes integer NOT NULL);
        CREATE INDEX tally_type ON aai.tally (type, bucket) INCLUDE (nodes);
        CREATE FUNCTION aai.count_nodes() RETURNS trigger LANGUAGE plpgsql AS $$
          BEGIN
            INSERT INTO aai.tally
            SELECT type, id >> 12, CASE TG_OP WHEN 'INSERT' THEN count(*) ELSE -count(*) END FROM changed GROUP BY 1, 2;
            RETURN NULL;
          END $$;
        CREATE TRIGGER count_inserts AFTER INSERT ON aai.node REFERENCING NEW TABLE AS changed
          EXECUTE FUNCTION aai.count_nodes();
        CREATE TRIGGER count_deletes AFTER DELETE ON aai.node REFERENCING OLD TABLE AS changed
          EXECUTE FUNCTION aai.count_nodes();
        INSERT INTO aai.tally SELECT type, id >> 12, count(*) FROM aai.node GROUP BY 1, 2;`,
    },
  ],
};
