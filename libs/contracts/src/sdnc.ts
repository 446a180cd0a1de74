export const TOPOLOGY_KINDS = ['service', 'network', 'vnf', 'vf-module'] as const;
export type TopologyKind = (typeof TOPOLOGY_KINDS)[number];

export interface TopologyOutput {
  'svc-request-id'?: string;
  'response-code': string;
  'response-message': string;
  'ack-final-indicator': 'Y' | 'N';
  [responseInformation: `${string}-response-information`]: ResponseInformation | undefined;
}

export interface ResponseInformation {
  'instance-id': string;
  'object-path'?: string;
  /** Our addition, which saves reading the topology to learn a generated name. */
  'instance-name'?: string;
}

/** The field of `<kind>-request-input` that holds the name. */
export const nameFieldOf = (kind: TopologyKind): string =>
  kind === 'service' ? 'service-instance-name' : `${kind}-name`;

/** The field of `<kind>-information` that holds the id. */
export const idFieldOf = (kind: TopologyKind): string =>
  kind === 'service' ? 'service-instance-id' : `${kind}-id`;
