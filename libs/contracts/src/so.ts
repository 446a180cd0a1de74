import type { CloudTenant } from './aai';
import type { Topic } from './topic';

/** With this header a create refuses a name in use, where SO would otherwise adopt the existing service. */
export const NO_ADOPTION_HEADER = 'x-trunkline-no-adoption';

/** The id that a new service instance is to have, percent-encoded. */
export const INSTANCE_ID_HEADER = 'x-trunkline-instance-id';
/** From 0, which goes first, to `LOWEST_PRIORITY`, the default. */
export const PRIORITY_HEADER = 'x-trunkline-priority';
export const LOWEST_PRIORITY = 4;
/** Stands for `requestInfo.orderNumber` on the end-to-end routes, whose bodies have no place for it. */
export const ORDER_HEADER = 'x-trunkline-order';

export type RequestCommand = 'hold' | 'resume' | 'cancel';

export interface RequestReferences {
  requestId: string;
  instanceId: string;
  requestSelfLink?: string;
}

export interface OrchestrationRequest {
  requestId: string;
  instanceReferences?: { serviceInstanceId?: string; serviceInstanceName?: string };
  requestStatus: { requestState: string; statusMessage?: string; percentProgress?: number };
  /** Once the request has passed a point of no return: which. */
  pointOfNoReturn?: string;
}

export interface E2eOperation {
  result: 'processing' | 'finished' | 'error';
  progress: string;
  reason?: string;
  operationContent?: string;
}

/** What a request would do. A name that is left out would be generated. */
export interface PlanPreview {
  resources: {
    id: string;
    kind: string;
    label: string;
    name?: string;
    parentId?: string;
    cloud?: CloudTenant;
  }[];
  steps: { id: string; block: string; resourceId: string; after: string[]; pointOfNoReturn?: true }[];
}

export interface RequestStep {
  id: string;
  block: string;
  resource: string;
  state: 'pending' | 'waiting' | 'done' | 'skipped' | 'failed';
  rollback: boolean;
  startedAt?: string;
  endedAt?: string;
  /** Its stack is in the sandbox, which deploys nothing. */
  onSandbox?: boolean;
  error?: string;
}

/** Sent when a request ends, and now and then before that. ONAP's SO has no such event. */
export interface RequestStatusEvent extends OrchestrationRequest {
  /** The `requestInfo.orderNumber` of the request. */
  orderNumber?: string;
}

export const requestStatusEvents: Topic<RequestStatusEvent> = {
  name: 'SO-REQUEST-STATUS',
  required: ['requestId', 'requestStatus'],
  keyOf: (event) => event.requestId,
};
