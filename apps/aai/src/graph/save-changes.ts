import { type Transaction, violatedIndex } from '@trunkline/database';
import { asRecord, toText } from '@trunkline/runtime';
import { AaiError } from '../errors';
import { termsOf } from './lookup-terms';
import type { Changes, Edge, GraphNode } from './node';

const EDGES = 'unnest($1::bigint[], $2::bigint[], $3::text[])';

/** Queues the statements that apply the changes. They fail if anything that the request relied on has moved. */
export function saveChanges(transaction: Transaction, changes: Changes): void {
  const write = <Item>(
    items: Iterable<Item>,
    text: string,
    ...columns: ((item: Item) => unknown)[]
  ): void => {
    const rows = [...items];
    if (rows.length > 0)
      transaction.write(
        text,
        columns.map((column) => rows.map(column)),
      );
  };
  const id = (node: GraphNode): number => node.id;
  const edgeColumns = [(edge: Edge) => edge.from.id, (edge: Edge) => edge.to.id, (edge: Edge) => edge.label];
  const { created, updated, removed, reliedOn, linked, unlinked } = changes;
  const ends = new Set(
    [...linked, ...unlinked].flatMap(({ from, to }) => [from, to]).filter(({ stored }) => stored),
  );

  // Locking in id order keeps two requests from deadlocking.
  write(
    ends.union(reliedOn),
    `WITH locked AS MATERIALIZED (SELECT id, version FROM aai.node WHERE id = ANY ($1) ORDER BY id FOR NO KEY UPDATE)
     SELECT aai.conflict() FROM unnest($1::bigint[], $2::bigint[]) expected (id, version) LEFT JOIN locked USING (id)
     WHERE locked.id IS NULL OR locked.version <> expected.version`,
    id,
    (node) => (reliedOn.has(node) ? node.stored?.version : null),
  );

  const reindexed = [...updated].filter(({ address, properties, stored }) =>
    address.type.indexed.some((name) => properties[name] !== stored?.properties[name]),
  );
  write(
    unlinked,
    `DELETE FROM aai.edge WHERE (from_id, to_id, label) IN (SELECT * FROM ${EDGES})`,
    ...edgeColumns,
  );
  write([...removed, ...reindexed], 'DELETE FROM aai.lookup WHERE node_id = ANY ($1)', id);
  write(removed, 'DELETE FROM aai.node WHERE id = ANY ($1)', id);

  const contentColumns = [
    id,
    (node: GraphNode) => node.modelId,
    (node: GraphNode) => node.version,
    (node: GraphNode) => JSON.stringify(node.properties),
  ];
  write(
    created,
    `INSERT INTO aai.node (id, model_id, version, properties, type, uri, parent_id)
     SELECT * FROM unnest($1::bigint[], $2::bigint[], $3::bigint[], $4::jsonb[], $5::text[], $6::text[], $7::bigint[])`,
    ...contentColumns,
    (node) => node.address.type.name,
    (node) => node.address.uri,
    (node) => node.parentId,
  );
  write(
    updated,
    `UPDATE aai.node SET model_id = u.model_id, version = u.version, properties = u.properties
     FROM unnest($1::bigint[], $2::bigint[], $3::bigint[], $4::jsonb[]) u (id, model_id, version, properties)
     WHERE node.id = u.id AND node.id = ANY ($1)`,
    ...contentColumns,
  );
  write(
    [...created, ...reindexed].flatMap(termsOfNode),
    'INSERT INTO aai.lookup SELECT * FROM unnest($1::bigint[], $2::uuid[], $3::boolean[])',
    ({ node }) => node.id,
    ({ term }) => term,
    ({ isUnique }) => isUnique,
  );
  write(linked, `INSERT INTO aai.edge SELECT * FROM ${EDGES}`, ...edgeColumns);

  // An edge shows at both ends, so a client that holds the far end's old version must not overwrite it.
  const farEnds = [...ends.difference(updated).difference(removed)];
  if (farEnds.length > 0) {
    transaction.write('UPDATE aai.node SET version = greatest(version + 1, $2) WHERE id = ANY ($1)', [
      farEnds.map(id),
      changes.time,
    ]);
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
