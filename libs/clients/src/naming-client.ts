import type { NameReply, NameRequest } from '@trunkline/contracts';
import { asRecord, asText } from '@trunkline/runtime';
import type { Peers } from './peers';
import { PeerError, type RestClient } from './rest-client';

const PATH = '/web/service/v1/genNetworkElementName';

export class NamingClient {
  private readonly rest: RestClient;

  constructor(peers: Peers) {
    this.rest = peers.client('naming', {
      peer: 'Naming',
      explain: (body) => asText(asRecord(asRecord(body).error).message),
    });
  }

  /** Generates a name, or reserves the one in `resource-value`. The same key gets the same name again. */
  async assign(element: NameRequest): Promise<string> {
    const { elements } = await this.rest.json<{ elements?: NameReply[] }>('POST', PATH, {
      body: { elements: [element] },
    });
    const name = elements?.[0]?.['resource-value'];
    if (!name) throw new PeerError('Naming', 200, 'its answer holds no name');
    return name;
  }

  async release(externalKeys: string[]): Promise<void> {
    await this.rest.call('DELETE', PATH, {
      body: { elements: externalKeys.map((key) => ({ 'external-key': key })) },
    });
  }
}
