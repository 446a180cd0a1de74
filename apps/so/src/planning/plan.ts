import type { CloudTenant } from '@trunkline/contracts';
import type { Fields } from '@trunkline/runtime';
import type { GraphStep } from '@trunkline/workflow';
import type { BlockName } from './blocks';

export type Kind = 'service' | 'network' | 'vnf' | 'volumeGroup' | 'vfModule';
export type RequestAction =
  | 'createInstance'
  | 'deleteInstance'
  | 'activateInstance'
  | 'deactivateInstance'
  | 'healthCheck'
  | 'upgradeCnf';

export interface ModelReference {
  uuid?: string;
  invariantUuid?: string;
  customizationUuid?: string;
  name?: string;
  version?: string;
}

/** A service instance or a part of one, as it is when the request starts. */
export interface Resource {
  id: string;
  kind: Kind;
  parentId?: string;
  /** Where it is, or will be, in A&AI. Unknown for something that is to be deleted and is not there. */
  uri?: string;
  /** Left out where naming is to choose. */
  name?: string;
  /** What to call it until it has a name. */
  label: string;
  /** A&AI's orchestration status; `PreCreated` if it is not in A&AI yet. */
  status: string;
  model?: ModelReference;
  cloud?: CloudTenant;
  /** The values that the request gives for it. */
  values: Fields;
  /** The resources, other than its parent, that must be there before it and go after it. */
  needs: string[];
  /** `name/id` of its Heat stack, or the id of its instance in k8splugin. */
  stackId?: string;
  priority?: number;
  /** Once work on it in the cloud has begun, the request can no longer be cancelled. */
  noReturn?: boolean;
  /** A VNF that an ASD describes. It has no modules of SO's: CNFM deploys it. */
  isCnf?: boolean;
  isBase?: boolean;
  moduleIndex?: number;
  volumeGroupId?: string;
  platform?: string;
  lineOfBusiness?: string;
}

export interface Step extends GraphStep {
  block: BlockName;
  resourceId: string;
  /** The name in the model, if the step is a call to an outside system. Its resource is then the service. */
  interaction?: string;
  /** What the status directives say, given the status that the resource will have by then. */
  directive: 'run' | 'skip' | { refusal: string };
}

/** What the steps need to know beside the resources. */
export interface Ownership {
  customerId?: string;
  serviceType?: string;
  owningEntity?: { id?: string; name?: string };
  project?: string;
}

/** Fixed when a request is accepted, ids included, so that any step can be repeated. It is stored with the run. */
export interface Plan extends Ownership {
  action: RequestAction;
  scope: Kind;
  /** The resource that the request names. */
  subjectId: string;
  aLaCarte: boolean;
  suppressRollback: boolean;
  orderNumber?: string;
  /** Where requests wait for a worker, a higher one goes first. */
  urgency?: number;
  /** The service first. Some are here only for the steps to refer to. */
  resources: [Resource, ...Resource[]];
  steps: Step[];
}

export const stepId = (block: BlockName, resourceId: string): string => `${block}:${resourceId}`;
