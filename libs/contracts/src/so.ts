import type { Topic } from './topic';

/** With this header a create refuses a name in use, where SO would otherwise adopt the existing service. */
export const NO_ADOPTION_HEADER = 'x-trunkline-no-adoption';

export interface RequestReferences {
  requestId: string;
  instanceId: string;
  requestSelfLink?: string;
}

export interface OrchestrationRequest {
  requestId: string;
  instanceReferences?: { serviceInstanceId?: string; serviceInstanceName?: string };
  requestStatus: { requestState: string; statusMessage?: string; percentProgress?: number };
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
