import { randomUUID } from 'node:crypto';
import { type AaiNode, type BulkOperation, MAX_BULK_OPERATIONS } from '@trunkline/contracts';
import { asList, asRecord, currentRequestId } from '@trunkline/runtime';
import { withoutVersion } from './aai-uris';
import { explainOnapError, onapException } from './onap-error';
import type { Peers } from './peers';
import { PeerError, type RestClient } from './rest-client';

const BASE = '/aai/v27';

/** Whether A&AI refused with one of its four-digit codes, alone or inside a bulk. */
export function isAaiError(error: unknown, ...codes: number[]): boolean {
  if (!(error instanceof PeerError)) return false;
  const { variables } = onapException(error.body);
  return codes.some(
    (code) => variables.at(-1)?.endsWith(`.${code}`) === true || error.detail.includes(`.${code}) and msg (`),
  );
}

export interface LocatedNode {
  uri: string;
  node: AaiNode;
}

export interface PageRequest {
  /** A list stands for any of its values. */
  filters?: Record<string, string | string[] | undefined>;
  offset?: number;
  limit: number;
  /** Leaves the relationships out. */
  nodesOnly?: boolean;
}

const ALREADY_THERE = 6130;
const STALE_VERSION = 6131;
const NOT_FOUND = 6114;

/** A&AI's resources API. Creating what is there and removing what is gone both succeed. */
export class AaiClient {
  private readonly rest: RestClient;

  constructor(peers: Peers) {
    this.rest = peers.client('aai', {
      peer: 'A&AI',
      headers: { 'x-fromappid': 'Trunkline' },
      explain: (body) => onapException(body).variables[2] ?? explainOnapError(body),
    });
  }

  get(uri: string): Promise<AaiNode | undefined> {
    return this.rest.find(BASE + uri, transactionId());
  }

  /** The nodes under a plural URI. A&AI answers 404 where there are none. */
  async list(uri: string, type: string): Promise<AaiNode[]> {
    return asList((await this.get(uri))?.[type]) as AaiNode[];
  }

  /** Nodes of a type, each with its URI. */
  async locate(uri: string, type: string): Promise<LocatedNode[]> {
    const results = await this.list(
      `${uri}${uri.includes('?') ? '&' : '?'}format=resource_and_url`,
      'results',
    );
    return results.map((result) => located(result, type));
  }

  /** Some of the nodes under a plural URI such as `/nodes/generic-vnfs`, oldest first, and how many match in all. */
  async page(
    uri: string,
    type: string,
    { filters = {}, offset = 0, limit, nodesOnly = false }: PageRequest,
  ): Promise<{ total: number; items: LocatedNode[] }> {
    const query = new URLSearchParams(nodesOnly ? { 'nodes-only': 'true' } : {});
    for (const [property, wanted] of Object.entries(filters)) {
      if (wanted === undefined) continue;
      if (Array.isArray(wanted) && wanted.length === 0) return { total: 0, items: [] };
      for (const value of [wanted].flat()) query.append(property, value);
    }
    const listing = `${uri}?${query.toString()}`;
    const items: LocatedNode[] = [];
    let total: number | undefined;
    // A&AI's pages start at multiples of their size, so any other offset needs two of them.
    for (
      let index = Math.floor(offset / limit);
      limit > 0 && index * limit < Math.min(offset + limit, total ?? Infinity);
      index++
    ) {
      const path = `${BASE}${listing}&format=resource_and_url&resultIndex=${index + 1}&resultSize=${limit}`;
      const reply = await this.rest.call('GET', path, { headers: transactionId(), accept: [404] });
      if (reply.status === 404) break;
      total = Number(reply.headers['total-results']);
      for (const result of asList(asRecord(reply.json()).results))
        items.push(located(asRecord(result), type));
    }
    // A page past the last is a 404, which has no total.
    total ??=
      offset === 0 && limit > 0
        ? 0
        : Number((await this.list(`${listing}&format=count`, 'results'))[0]?.[type] ?? 0);
    return { total, items: items.slice(offset % limit).slice(0, limit) };
  }

  async put(uri: string, node: AaiNode): Promise<void> {
    await this.rest.call('PUT', BASE + uri, { body: node, headers: transactionId() });
  }

  /** Leaves an existing node as it is. */
  create(uri: string, node: AaiNode): Promise<void> {
    return tolerating([ALREADY_THERE], this.put(uri, node));
  }

  async patch(uri: string, properties: AaiNode): Promise<void> {
    const headers = { ...transactionId(), 'content-type': 'application/merge-patch+json' };
    await this.rest.call('PATCH', BASE + uri, { body: properties, headers });
  }

  patchIfPresent(uri: string, properties: AaiNode): Promise<void> {
    return tolerating([NOT_FOUND], this.patch(uri, properties));
  }

  async remove(uri: string): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      const version = (await this.get(`${uri}?nodes-only`))?.['resource-version'];
      if (version === undefined) return;
      try {
        await this.rest.call('DELETE', `${BASE}${uri}?resource-version=${version}`, {
          headers: transactionId(),
          accept: [404],
        });
        return;
      } catch (error) {
        // Removing a neighbour at the same time changes this node's version.
        if (!isAaiError(error, STALE_VERSION) || attempt === 20) throw error;
      }
    }
  }

  /** All or nothing, up to A&AI's limit; longer lists go in several transactions. */
  async bulk(operations: BulkOperation[]): Promise<void> {
    for (let start = 0; start < operations.length; start += MAX_BULK_OPERATIONS) {
      const body = { operations: operations.slice(start, start + MAX_BULK_OPERATIONS) };
      await this.rest.call('POST', `${BASE}/bulk/single-transaction`, { body, headers: transactionId() });
    }
  }

  /** Like `bulk`, for puts and patches of which some may have been made before. */
  async upsert(operations: BulkOperation[]): Promise<void> {
    try {
      await this.bulk(operations);
    } catch (error) {
      if (!isAaiError(error, ALREADY_THERE)) throw error;
      for (const operation of operations) await tolerating([ALREADY_THERE], this.bulk([operation]));
    }
  }
}

const located = (result: AaiNode, type: string): LocatedNode => ({
  uri: withoutVersion(String(result.url)),
  node: asRecord(result[type]),
});

const transactionId = (): Record<string, string> => ({
  'x-transactionid': currentRequestId() ?? randomUUID(),
});

function tolerating(codes: number[], call: Promise<void>): Promise<void> {
  return call.catch((error: unknown) => {
    if (!isAaiError(error, ...codes)) throw error;
  });
}
