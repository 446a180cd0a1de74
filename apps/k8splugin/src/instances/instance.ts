import {
  groupAndVersion,
  type InventoryPlace,
  type ObjectRef,
  type Place,
  type Release,
} from '@trunkline/kubernetes';
import type { Fields } from '@trunkline/runtime';
import type { KindInput } from '../bundles/bundle.dto';
import type { InstanceRequest } from './instance.dto';

export const TRACKING_LABEL = 'k8splugin.io/rb-instance-id';

/** What a request meant when it was made. Later changes to the definition or the profile do not reach it. */
export interface Setup {
  request: Pick<InstanceRequest, keyof InstanceRequest> & { 'profile-name': string };
  place: Place;
  inventory?: InventoryPlace;
  /** The digest of the snapshot of the chart, with the profile's files in it. */
  chart: string;
  valuesFile?: string;
  values: Fields;
  kubernetesVersion?: string;
  extraKinds: KindInput[];
  hookTimeoutMs?: number;
}

export interface Instance {
  id: string;
  state: 'CREATING' | 'CREATE-FAILED' | 'DONE' | 'DELETING';
  setup: Setup;
  /** Before its last upgrade. */
  previous: Setup | null;
}

export function gvkOf({ apiVersion, kind }: Omit<ObjectRef, 'name'>): object {
  const { group, version } = groupAndVersion(apiVersion);
  return { Group: group, Version: version, Kind: kind };
}

export function toInstanceResponse({ id, setup }: Pick<Instance, 'id' | 'setup'>, release?: Release): object {
  const { request, place } = setup;
  return {
    id,
    request: { 'release-name': '', labels: {}, 'override-values': {}, ...request },
    namespace: place.namespace,
    'release-name': place.name,
    resources: release?.objects.map((ref) => ({ GVK: gvkOf(ref), Name: ref.name })),
  };
}
