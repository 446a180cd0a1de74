import { idFieldOf, nameFieldOf, type TopologyKind } from '@trunkline/contracts';
import { asList, asRecord, asText, DomainError, type Fields } from '@trunkline/runtime';
import type { Assignment } from './resource';

export interface TopologyRequest {
  kind: TopologyKind;
  action: string;
  id: string;
  serviceId: string;
  /** Null for a service, and for a request that does not say. */
  parentId: string | null;
  name: string | undefined;
  assignment: Assignment;
}

const MAX_ID_LENGTH = 200;

export function inputOf(body: unknown): Fields {
  return asRecord(asRecord(body).input ?? asRecord(body)['GENERIC-RESOURCE-API:input']);
}

export function readTopologyRequest(kind: TopologyKind, input: Fields): TopologyRequest {
  const required = (section: string, name: string): string => {
    const value = asText(asRecord(input[section])[name]);
    if (value && value.length <= MAX_ID_LENGTH) return value;
    throw new DomainError(
      'invalid',
      `input.${section}.${name} is required, with at most ${MAX_ID_LENGTH} characters`,
    );
  };
  const idOf = (owner: TopologyKind): string => required(`${owner}-information`, idFieldOf(owner));
  const information = asRecord(input[`${kind}-information`]);
  const request = asRecord(input[`${kind}-request-input`]);
  const parameters = asList(asRecord(request[`${kind}-input-parameters`]).param)
    .map(asRecord)
    .map(({ name, value }) => ({ name: asText(name) ?? '', value: asText(value) ?? '' }));
  return {
    kind,
    action: required('sdnc-request-header', 'svc-action').toLowerCase(),
    serviceId: idOf('service'),
    id: idOf(kind),
    parentId: kind === 'service' ? null : idOf(kind === 'vf-module' ? 'vnf' : 'service'),
    name: asText(request[nameFieldOf(kind)]) || asText(information[nameFieldOf(kind)]) || undefined,
    assignment: {
      information,
      model: asRecord(information['onap-model-information']),
      region: asText(request['aic-cloud-region']),
      tenant: asText(request.tenant),
      parameters,
    },
  };
}
