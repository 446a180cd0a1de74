import { type Transaction, violatedIndex } from '@trunkline/database';
import { asRecord, toText } from '@trunkline/runtime';
import { AaiError } from '../errors';
import { termsOf } from './lookup-terms';
import type { Changes, Edge, GraphNode } from './node';

// Locks in id order, which keeps two requests from deadlocking, and fails if a node is gone or not as expected.
const CHECK_AND_UPDATE = `
  WITH locked AS MATERIALIZED (SELECT id, version FROM aai.node WHERE id = ANY ($1) ORDER BY id FOR NO KEY UPDATE),
  wanted AS MATERIALIZED (
    SELECT w.*, locked.version AS found
    FROM json_to_recordset($2) w (id bigint, expected bigint, touched boolean, model_id bigint, properties jsonb)
    LEFT JOIN locked USING (id)),
  updated AS (
    UPDATE aai.node SET
      version = greatest(node.version + 1, $3),
      model_id = CASE WHEN wanted.properties IS NULL THEN node.model_id ELSE wanted.model_id END,
      properties = coalesce(wanted.properties, node.properties)
    FROM wanted WHERE node.id = wanted.id AND node.id = ANY ($1) AND touched)
  SELECT aai.conflict() FROM wanted WHERE found IS NULL OR found <> expected`;

const DELETE = `
  WITH edges AS (
    DELETE FROM aai.edge WHERE (from_id, to_id, label) IN (
      SELECT * FROM json_to_recordset($1) e (from_id bigint, to_id bigint, label text))),
  terms AS (DELETE FROM aai.lookup WHERE node_id = ANY ($2))
  DELETE FROM aai.node WHERE id = ANY ($3)`;

const INSERT = `
  WITH nodes AS (
    INSERT INTO aai.node (id, type, uri, parent_id, model_id, version, properties)
    SELECT * FROM json_to_recordset($1)
      n (id bigint, type text, uri text, parent_id bigint, model_id bigint, version bigint, properties jsonb)),
  terms AS (
    INSERT INTO aai.lookup SELECT * FROM json_to_recordset($2) t (node_id bigint, term uuid, is_unique boolean))
  INSERT INTO aai.edge SELECT * FROM json_to_recordset($3) e (from_id bigint, to_id bigint, label text)`;

/** Queues the statements that apply the changes. They fail if anything that the request relied on has moved. */
export function saveChanges(transaction: Transaction, changes: Changes): void {
  const { created, updated, removed, reliedOn, linked, unlinked } = changes;
  const ids = (nodes: Iterable<GraphNode>): number[] => Array.from(nodes, ({ id }) => id);
  const json = <Item>(items: Iterable<Item>, row: (item: Item) => object): string =>
    JSON.stringify(Array.from(items, row));
  const edgeRow = ({ from, to, label }: Edge): object => ({ from_id: from.id, to_id: to.id, label });

  // An edge shows at both ends, so it changes both versions: a client must not overwrite it from the far end.
  const ends = new Set(
    [...linked, ...unlinked].flatMap(({ from, to }) => [from, to]).filter(({ stored }) => stored),
  );
  const existing = ends.union(reliedOn);
  if (existing.size > 0) {
    const wanted = json(existing, (node) => ({
      id: node.id,
      expected: reliedOn.has(node) ? node.stored?.version : null,
      touched: (updated.has(node) || ends.has(node)) && !removed.has(node),
      ...(updated.has(node) && { model_id: node.modelId, properties: node.properties }),
    }));
    transaction.write(CHECK_AND_UPDATE, [ids(existing), wanted, changes.time]);
  }

  const reindexed = [...updated].filter(({ address, properties, stored }) =>
    address.type.indexed.some((name) => properties[name] !== stored?.properties[name]),
  );
  if (unlinked.size + removed.size + reindexed.length > 0) {
    transaction.write(DELETE, [json(unlinked, edgeRow), ids([...removed, ...reindexed]), ids(removed)]);
  }
  if (linked.size + created.size + reindexed.length > 0) {
    const nodes = json(created, ({ id, address, parentId, modelId, version, properties }) => ({
      id,
      type: address.type.name,
      uri: address.uri,
      parent_id: parentId,
      model_id: modelId,
      version,
      properties,
    }));
    const terms = json([...created, ...reindexed].flatMap(termsOfNode), ({ node, term, isUnique }) => ({
      node_id: node.id,
      term,
      is_unique: isUnique,
    }));
    transaction.write(INSERT, [nodes, terms, json(linked, edgeRow)]);
  }
}

const termsOfNode = (node: GraphNode) =>
  termsOf(node.address.type, node.properties).map((term) => ({ ...term, node }));

/** The caller's error, if saving failed on a property that must be unique. */
export function duplicateValue(error: unknown, { created, updated }: Changes): AaiError | undefined {
  if (violatedIndex(error) !== 'lookup_unique') return undefined;
  const detail = toText(asRecord(error).detail).replaceAll('-', '');
  const clash = [...created, ...updated].flatMap(termsOfNode).find(({ term }) => detail.includes(term));
  if (!clash) return undefined;
  const { node, property } = clash;
  return new AaiError(
    6117,
    `another ${node.address.type.name} has the ${property} ${toText(node.properties[property])}`,
  );
}
