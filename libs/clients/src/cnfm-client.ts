import { type AsOperation, ASLCM, IDEMPOTENCY_HEADER, type WorkloadSummary } from '@trunkline/contracts';
import { asRecord, asText } from '@trunkline/runtime';
import type { Peers } from './peers';
import type { RestClient } from './rest-client';

const INSTANCES = `${ASLCM}/as_instances`;
const pathOf = (id: string): string => `${INSTANCES}/${encodeURIComponent(id)}`;

export class CnfmClient {
  private readonly rest: RestClient;

  constructor(peers: Peers) {
    this.rest = peers.client('cnfm', { peer: 'CNFM', explain: (body) => asText(asRecord(body).detail) });
  }

  find(id: string): Promise<{ instantiationState: string } | undefined> {
    return this.rest.find(pathOf(id));
  }

  async create(request: object): Promise<void> {
    await this.rest.call('POST', INSTANCES, { body: request });
  }

  /** Resolves to false if it must be terminated first. */
  async delete(id: string): Promise<boolean> {
    return (await this.rest.call('DELETE', pathOf(id), { accept: [404, 409] })).status !== 409;
  }

  /** Resolves to the id of the operation, which is the same for the same `key`. */
  async start(
    action: 'instantiate' | 'terminate' | 'modify',
    id: string,
    request: object,
    key: string,
  ): Promise<string> {
    const call = { body: request, headers: { [IDEMPOTENCY_HEADER]: key } };
    const { headers } = await (action === 'modify'
      ? this.rest.call('PATCH', pathOf(id), call)
      : this.rest.call('POST', `${pathOf(id)}/${action}`, call));
    return String(headers.location).replace(/^.*\//, '');
  }

  operation(id: string): Promise<AsOperation> {
    return this.rest.json('GET', `${ASLCM}/as_lcm_op_occs/${id}`);
  }

  health(id: string): Promise<{ summary: WorkloadSummary }> {
    return this.rest.json('GET', `${pathOf(id)}/resources`);
  }
}
