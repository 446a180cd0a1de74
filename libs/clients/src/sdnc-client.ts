import type { ResponseInformation, TopologyKind, TopologyOutput } from '@trunkline/contracts';
import { asList, asRecord, asText, type Fields } from '@trunkline/runtime';
import type { Peers } from './peers';
import { PeerError, type RestClient } from './rest-client';

export class SdncClient {
  private readonly rest: RestClient;

  constructor(peers: Peers) {
    this.rest = peers.client('sdnc', {
      peer: 'SDNC',
      explain: (body) => asText(asRecord(asList(asRecord(asRecord(body).errors).error)[0])['error-message']),
    });
  }

  /** SDNC reports a refusal inside a 200 answer; it is thrown here like any other. */
  async operate(kind: TopologyKind, input: object): Promise<ResponseInformation | undefined> {
    const path = `/restconf/operations/GENERIC-RESOURCE-API:${kind}-topology-operation`;
    const reply = await this.rest.json<Record<string, TopologyOutput | undefined>>('POST', path, {
      body: { input },
    });
    const output = reply.output ?? reply['GENERIC-RESOURCE-API:output'];
    if (!output) throw new PeerError('SDNC', 200, 'its answer has no output');
    const code = Number(output['response-code']);
    if (code !== 0 && !(code >= 200 && code < 300))
      throw new PeerError('SDNC', code, output['response-message']);
    if (output['ack-final-indicator'] === 'N') {
      throw new PeerError('SDNC', code, 'it wants to finish by callback, which SO does not take');
    }
    return output[`${kind}-response-information`];
  }

  /** The values with which a service and its VNFs were assigned, by their ids. */
  async parameters(serviceId: string): Promise<Map<string, Fields>> {
    const path = `/restconf/config/GENERIC-RESOURCE-API:services/service/${encodeURIComponent(serviceId)}/service-data`;
    const data = asRecord((await this.rest.find<Fields>(path))?.['service-data']);
    const valuesIn = (topology: unknown, container: string): Fields =>
      Object.fromEntries(
        asList(asRecord(asRecord(topology)[container]).param)
          .map(asRecord)
          .map(({ name, value }) => [String(name), value]),
      );
    const vnfs = asList(asRecord(data.vnfs).vnf).map(asRecord);
    return new Map([
      [serviceId, valuesIn(data['service-topology'], 'service-parameters')],
      ...vnfs.map(
        (vnf) =>
          [
            String(vnf['vnf-id']),
            valuesIn(asRecord(vnf['vnf-data'])['vnf-topology'], 'vnf-parameters-data'),
          ] as const,
      ),
    ]);
  }
}
