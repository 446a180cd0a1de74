import type { CatalogService, CatalogServiceDetails, NewCatalogService } from '@trunkline/contracts';
import { explainOnapError } from './onap-error';
import type { Peers } from './peers';
import type { RestClient } from './rest-client';

const SERVICES = '/sdc/v1/catalog/services';

export class SdcClient {
  private readonly rest: RestClient;

  constructor(peers: Peers) {
    this.rest = peers.client('sdc', {
      peer: 'SDC',
      headers: { 'x-ecomp-instanceid': 'Trunkline' },
      explain: explainOnapError,
    });
  }

  async services(filters: Record<string, string | number | undefined>): Promise<CatalogService[]> {
    const query = new URLSearchParams();
    for (const [name, value] of Object.entries(filters))
      if (value !== undefined) query.set(name, String(value));
    return (await this.rest.find<CatalogService[]>(`${SERVICES}?${query.toString()}`)) ?? [];
  }

  service(uuid: string): Promise<CatalogServiceDetails | undefined> {
    return this.rest.find(`${SERVICES}/${encodeURIComponent(uuid)}/metadata`);
  }

  async package(uuid: string): Promise<Buffer> {
    const path = `${SERVICES}/${encodeURIComponent(uuid)}/toscaModel`;
    return (await this.rest.call('GET', path, { headers: { accept: 'application/octet-stream' } })).bytes;
  }

  createService(service: NewCatalogService, userId: string): Promise<CatalogServiceDetails> {
    const body = { ...service, contactId: userId, icon: 'defaulticon', tags: [service.name] };
    // A header holds only Latin-1.
    return this.rest.json('POST', SERVICES, { body, headers: { user_id: userId.replace(/[^ -~]/g, '_') } });
  }

  onboard(zip: Buffer): Promise<CatalogServiceDetails> {
    return this.rest.json('POST', '/sdc/v1/catalog/packages', {
      body: zip,
      headers: { 'content-type': 'application/zip' },
    });
  }
}
