import type { CpsAnchor } from '@trunkline/contracts';
import { asRecord, asText } from '@trunkline/runtime';
import type { Peers } from './peers';
import type { RestClient } from './rest-client';

export interface CpsCall {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  resource: 'node' | 'nodes' | 'nodes/query' | 'list-nodes';
  query: Record<string, string>;
  /** JSON text. */
  body?: string;
}

const dataspacePath = (dataspace: string): string =>
  `/cps/api/v1/dataspaces/${encodeURIComponent(dataspace)}`;

/** CPS's first API version. Data stays text, so that no 64-bit number is rounded on its way through. */
export class CpsClient {
  private readonly reads: RestClient;
  private readonly writes: RestClient;

  constructor(peers: Peers) {
    const explain = (body: unknown): string | undefined =>
      asText(asRecord(body).details ?? asRecord(body).message);
    this.reads = peers.client('cps', { peer: 'CPS', explain });
    // Adding or deleting a second time would fail although the first went through.
    this.writes = peers.client('cps', { peer: 'CPS', explain, reconnectDelaysMs: [] });
  }

  anchorsOf(dataspace: string, schemaSet: string): Promise<CpsAnchor[]> {
    return this.reads.json(
      'GET',
      `${dataspacePath(dataspace)}/anchors?schema-set-names=${encodeURIComponent(schemaSet)}`,
    );
  }

  async call(dataspace: string, anchor: string, { method, resource, query, body }: CpsCall): Promise<string> {
    const search = new URLSearchParams(query).toString();
    const path = `${dataspacePath(dataspace)}/anchors/${encodeURIComponent(anchor)}/${resource}?${search}`;
    const client = method === 'GET' ? this.reads : this.writes;
    const reply = await client.call(method, path, { body: body === undefined ? body : Buffer.from(body) });
    return reply.bytes.toString();
  }
}
