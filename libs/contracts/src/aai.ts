import type { Topic } from './topic';

export interface Relationship {
  'related-to'?: string;
  'relationship-label'?: string;
  'related-link': string;
  'relationship-data'?: { 'relationship-key': string; 'relationship-value': string }[];
  'related-to-property'?: { 'property-key': string; 'property-value'?: string }[];
}

/** An inventory node as A&AI sends and takes it. */
export interface AaiNode {
  [property: string]: unknown;
  'resource-version'?: string;
  'relationship-list'?: { relationship: Relationship[] };
}

/** A node with all that it holds, uses and rests on. */
export interface AaiTopology {
  /** The id of the node that was asked for. */
  root: string;
  nodes: { id: string; 'node-type': string; url: string; role: 'part' | 'context'; properties: AaiNode }[];
  edges: { from: string; to: string; 'relationship-label': string }[];
}

/** The service instances whose topology includes a node, and their customers. */
export interface AaiDependents {
  'service-instances': { url: string; 'global-customer-id': string; properties: AaiNode }[];
  customers: { url: string; properties: AaiNode }[];
}

export interface BulkOperation {
  action: 'put' | 'patch' | 'delete';
  uri: string;
  body: object;
}

export const MAX_BULK_OPERATIONS = 30;

export interface AaiEvent {
  'cambria.partition': 'AAI';
  'event-header': {
    id: string;
    timestamp: string;
    'source-name': string;
    domain: string;
    'sequence-number': '0';
    severity: 'NORMAL';
    'event-type': 'AAI-EVENT';
    version: string;
    action: 'CREATE' | 'UPDATE' | 'DELETE';
    'entity-type': string;
    'top-entity-type': string;
    'entity-link': string;
  };
  entity: AaiNode;
}

export const aaiEvents: Topic<AaiEvent> = {
  name: 'AAI-EVENT',
  required: ['event-header', 'entity'],
  keyOf: (event) => event['event-header']['entity-link'],
};

export interface CloudTenant {
  cloudOwner: string;
  regionId: string;
  tenantId: string;
}

/** The `owner-defined-type` of a cloud region that deploys nothing, and the `data-source` of what it hosts. */
export const SANDBOX_LABEL = 'sandbox';
export const DEFAULT_CLOUD_OWNER = 'CloudOwner';
export const DEFAULT_REGION = 'RegionOne';
