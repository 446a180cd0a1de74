export const CNFM_ROOT = '/so/so-cnfm/v1/api';
export const ASLCM = `${CNFM_ROOT}/aslcm/v1`;

/** The `data-owner` of what CNFM puts into A&AI, and the `data-source` of a VNF that it deploys. */
export const CNFM_LABEL = 'so-cnfm';

/** The `cloud-type` of a region that is a Kubernetes cluster. */
export const KUBERNETES_CLOUD_TYPE = 'k8s';
export const isKubernetesType = (cloudType: unknown): boolean =>
  typeof cloudType === 'string' && /^(k8s|kubernetes)$/i.test(cloudType);

/** A call that repeats an earlier one's key gets that one's outcome and starts nothing. */
export const IDEMPOTENCY_HEADER = 'idempotency-key';

export type AsOperationState =
  'STARTING' | 'PROCESSING' | 'COMPLETED' | 'FAILED_TEMP' | 'FAILED' | 'ROLLING_BACK' | 'ROLLED_BACK';

export interface AsOperation {
  id: string;
  operationState: AsOperationState;
  error?: { status: number; detail: string };
}

/** How the objects of an instance are doing. */
export interface WorkloadSummary {
  status: 'Ready' | 'Pending' | 'Failed';
  reason?: string;
  /** Ready, or waiting only for an address from a load balancer, which some clusters never give. */
  usable: boolean;
}

export interface RegisteredCluster {
  name: string;
  cloudOwner: string;
  cloudRegion: string;
  tenantId?: string;
  server: string;
  namespace: string;
  labels: string[];
  /** Only in the answer to a registration that was verified. */
  version?: string;
}
