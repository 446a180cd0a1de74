import type { Topic } from './topic';

export interface CatalogService {
  uuid: string;
  invariantUUID: string;
  name: string;
  version: string;
  toscaModelURL: string;
  category: string;
  lifecycleState: string;
  lastUpdaterUserId: string;
  distributionStatus: string;
  description?: string;
}

export interface CatalogArtifact {
  artifactName: string;
  artifactType: string;
  artifactURL: string;
  artifactDescription: string;
  artifactChecksum: string;
  artifactUUID: string;
  artifactVersion: string;
  artifactLabel?: string;
  artifactGroupType?: string;
}

export interface CatalogResource {
  resourceInstanceName: string;
  resourceName: string;
  resourceInvariantUUID: string;
  resourceVersion: string;
  /** Misspelt on SDC's wire. */
  resoucreType: string;
  resourceUUID: string;
  resourceCustomizationUUID?: string;
  category?: string;
  subcategory?: string;
  artifacts?: CatalogArtifact[];
}

export interface CatalogProperty {
  name: string;
  type: string;
  required: boolean;
  description?: string;
  defaultValue?: unknown;
}

export interface NewCatalogService {
  name: string;
  description: string;
  category: string;
  properties: CatalogProperty[];
}

export interface CatalogServiceDetails extends CatalogService {
  lastUpdaterFullName: string;
  resources?: CatalogResource[];
  artifacts?: CatalogArtifact[];
  /** The inputs of a service that was created without a package. */
  properties?: CatalogProperty[];
  /** What onboarding found that will not be orchestrated as the package intends. */
  warnings?: string[];
}

export interface DistributionNotification {
  distributionID: string;
  serviceName: string;
  serviceVersion: string;
  serviceUUID: string;
  serviceInvariantUUID: string;
  serviceDescription: string;
  workloadContext: string;
  resources: CatalogResource[];
  serviceArtifacts: CatalogArtifact[];
}

export interface DistributionStatus {
  distributionID: string;
  consumerID: string;
  componentName: string;
  timestamp: number;
  artifactURL: string;
  status: string;
  errorReason?: string;
}

/** The apps that load models, and the names under which they report. */
export const DISTRIBUTION_CONSUMERS = { so: 'SO-sdc-controller', aai: 'aai-model-loader' } as const;

export const distributionNotifications: Topic<DistributionNotification> = {
  name: 'SDC-DISTR-NOTIF-TOPIC-AUTO',
  required: ['distributionID', 'serviceUUID', 'serviceVersion'],
  keyOf: (notification) => notification.serviceUUID,
};

export const distributionStatuses: Topic<DistributionStatus> = {
  name: 'SDC-DISTR-STATUS-TOPIC-AUTO',
  required: ['distributionID', 'consumerID', 'status'],
  keyOf: (status) => status.distributionID,
};
