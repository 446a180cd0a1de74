import pg, { type ClientBase, type QueryResultRow } from 'pg';

export interface Statement {
  text: string;
  /** With values, even none, the statement is prepared: each connection parses and plans it once. */
  values?: unknown[];
}

export const BEGIN: Statement = { text: 'BEGIN' };
export const COMMIT: Statement = { text: 'COMMIT' };

/** Bounds the memory that statements built from filters can take on the server. */
const MAX_PREPARED = 500;
const names = new Map<string, string>();

function nameOf(text: string): string | undefined {
  if (!names.has(text) && names.size < MAX_PREPARED) names.set(text, `s${names.size}`);
  return names.get(text);
}

/** Sends statements in one write, without waiting between them. The connection must be in pipeline mode. */
export function send(client: ClientBase, statements: Statement[]): Promise<QueryResultRow[]>[] {
  const socket = (client as pg.Client).connection.stream;
  socket.cork();
  const results = statements.map(
    ({ text, values }) =>
      new Promise<QueryResultRow[]>((resolve, reject) => {
        const query = new pg.Query(text, values, (error, result) =>
          error ? reject(error) : resolve(result.rows),
        );
        client.query(Object.assign(query, { name: values && nameOf(text) }));
      }),
  );
  socket.uncork();
  return results;
}
