import { NO_ADOPTION_HEADER, type OrchestrationRequest, type RequestReferences } from '@trunkline/contracts';
import { explainOnapError } from './onap-error';
import type { Peers } from './peers';
import type { RestClient } from './rest-client';

const SERVICES = '/onap/so/infra/serviceInstantiation/v7/serviceInstances';

/** The caller chooses each request's id, so SO refuses a repeat instead of doing the work twice. */
export class SoClient {
  private readonly rest: RestClient;

  constructor(peers: Peers) {
    this.rest = peers.client('so', {
      peer: 'SO',
      headers: { 'x-onap-partnername': 'NBI', [NO_ADOPTION_HEADER]: 'true' },
      explain: explainOnapError,
    });
  }

  createService(requestId: string, requestDetails: object): Promise<RequestReferences> {
    return this.submit('POST', SERVICES, requestId, requestDetails);
  }

  deleteService(requestId: string, serviceId: string, requestDetails: object): Promise<RequestReferences> {
    return this.submit('DELETE', `${SERVICES}/${encodeURIComponent(serviceId)}`, requestId, requestDetails);
  }

  async request(requestId: string): Promise<OrchestrationRequest | undefined> {
    const path = `/onap/so/infra/orchestrationRequests/v7/${requestId}`;
    return (await this.rest.find<{ request: OrchestrationRequest }>(path))?.request;
  }

  private async submit(method: 'POST' | 'DELETE', path: string, requestId: string, requestDetails: object) {
    const call = { body: { requestDetails }, headers: { 'x-onap-requestid': requestId } };
    return (await this.rest.json<{ requestReferences: RequestReferences }>(method, path, call))
      .requestReferences;
  }
}
