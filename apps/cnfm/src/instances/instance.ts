import type { CloudTenant } from '@trunkline/contracts';
import type { Fields } from '@trunkline/runtime';
import type { AsdModel } from '@trunkline/tosca';

export interface Descriptor extends AsdModel {
  /** The UUID in SDC's catalog. */
  asdId: string;
  /** The digest of each item's chart, by the item's id. */
  charts: Record<string, string>;
}

/** What a request gives for an external connection point. */
export interface PointValues {
  extCpdId: string;
  loadbalancerIP?: string;
  externalIPs?: string[];
  nadNames?: string[];
  nadNamespace?: string;
}

export interface DeployedItem {
  id: string;
  name: string;
  releaseName: string;
  /** Of its vf-module in A&AI. */
  moduleId: string;
  chart: string;
  /** The lifecycle parameters as they were given. */
  parameters: Fields;
  values: Fields;
}

/** How an instance is, or is to be, deployed. */
export interface Deployment {
  descriptor: Descriptor;
  cluster: string;
  namespace: string;
  tenant?: CloudTenant;
  /** In the order in which they are installed. */
  items: DeployedItem[];
  points: PointValues[];
  /** The `additionalParams` that are chart values. */
  sharedValues: Fields;
}

export interface InstanceInfo {
  description?: string;
  metadata?: Fields;
  extensions?: Fields;
}

export interface Instance {
  id: string;
  name: string;
  info: InstanceInfo;
  descriptor: Descriptor;
  /** The `additionalParams` of its creation. */
  parameters: Fields;
  /** As the last operation that completed left it. */
  deployment: Deployment | null;
  /** Its latest operation. */
  operationId: string | null;
}
