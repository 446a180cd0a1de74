import type { InteractionRequest, InteractionView } from '@trunkline/contracts';
import { asRecord, asText } from '@trunkline/runtime';
import type { Peers } from './peers';
import type { RestClient } from './rest-client';

const INTERACTIONS = '/gateway/v1/interactions';

export class GatewayClient {
  private readonly rest: RestClient;

  constructor(peers: Peers) {
    this.rest = peers.client('gateway', {
      peer: 'Gateway',
      explain: (body) => asText(asRecord(body).message),
      reconnectDelaysMs: [50, 500],
    });
  }

  /** Undefined if the target is not bound. */
  async operationsOf(target: string): Promise<string[] | undefined> {
    return (
      await this.rest.find<{ operations: string[] }>(`/gateway/v1/targets/${encodeURIComponent(target)}`)
    )?.operations;
  }

  /** Does not wait for the call. A repeat with the same id resolves to the first. */
  start(request: InteractionRequest): Promise<InteractionView> {
    return this.rest.json('POST', INTERACTIONS, { body: request, headers: { prefer: 'respond-async' } });
  }

  find(id: string): Promise<InteractionView | undefined> {
    return this.rest.find(`${INTERACTIONS}/${id}`);
  }

  async latest(reference: string): Promise<InteractionView | undefined> {
    const query = `reference=${encodeURIComponent(reference)}&limit=1`;
    return (await this.rest.json<InteractionView[]>('GET', `${INTERACTIONS}?${query}`))[0];
  }

  /** One that is in the middle of its call is left as it is. */
  cancel(id: string): Promise<InteractionView> {
    return this.rest.json('POST', `${INTERACTIONS}/${id}/cancel`);
  }
}
