import type { CloudTenant, WorkloadSummary } from '@trunkline/contracts';
import type { Source } from '../helm/helm';
import type { KubeObject, ObjectRef } from '../objects';

export type App = 'cnfm' | 'k8splugin';

export interface Place {
  cluster: string;
  namespace: string;
  name: string;
}

export interface Identity extends Place {
  id: string;
}

/** Where a release's objects are recorded in A&AI. */
export interface InventoryPlace {
  tenant: CloudTenant;
  /** The URIs of the VNF and the module that they belong to. */
  links: string[];
}

/** How a release should be. */
export interface ReleaseSpec extends Place, Source {
  app: App;
  /** The instance that it belongs to. */
  ownerId: string;
  /** Objects beside the chart's, or in their place. Of two with one name the later counts. */
  overlay?: KubeObject[];
  inventory?: InventoryPlace;
  hookTimeoutMs?: number;
}

export interface Member extends ObjectRef {
  /** A copy from before this generation says nothing about the release. */
  generation?: number;
  /** Helm leaves it in the cluster. */
  kept?: boolean;
  /** A Job that Kubernetes deletes once it has ended. */
  expires?: boolean;
}

export type Summary = WorkloadSummary;

export interface Release extends Identity {
  app: App;
  ownerId: string;
  /** A release that is `removed` or `abandoned` is forgotten once the cluster and A&AI hold nothing of it. */
  state: 'changing' | 'installed' | 'removed' | 'abandoned';
  /** Counts the changes of state. */
  revision: number;
  /** Of what was last applied in full. */
  digest: string | null;
  objects: Member[];
  /** What the overlay may have written. */
  overlaid: ObjectRef[];
  inventory: InventoryPlace | null;
  changedAt: Date;
  /** Null until this revision has been looked at. */
  summary: Summary | null;
  /** The objects at the last look, by key. */
  seen: Record<string, ObjectRef & { version?: string }>;
  /** The URIs of the entries that A&AI may have. */
  entries: string[];
}

/** `forceful` skips hooks and kills pods. `abandon` does not call the cluster, for one that is lost. */
export type Manner = 'graceful' | 'forceful' | 'abandon';

export const isGoing = ({ state }: Release): boolean => state === 'removed' || state === 'abandoned';

export const isAt = (one: Place, other: Place): boolean =>
  one.cluster === other.cluster && one.namespace === other.namespace && one.name === other.name;
