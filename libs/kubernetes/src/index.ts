export { type Subscriber, Subscribers } from './callbacks/subscribers';
export type { ClusterApi } from './clusters/cluster-api';
export { type Cluster, ClusterRegistry, type Registration } from './clusters/cluster-registry';
export { type Connection, embedFiles, readKubeconfig, writeKubeconfig } from './clusters/kubeconfig';
export type { ObjectChanges } from './following/followed-release';
export { Follower } from './following/follower';
export { Informer } from './following/informer';
export { type Duty, Leases } from './following/leases';
export { readinessOf } from './following/readiness';
export { Repeater } from './following/repeater';
export { type Finding, summarize } from './following/survey';
export { Helm, type Source, Stopping } from './helm/helm';
export { KubernetesModule } from './kubernetes.module';
export { checkedNamespace, checkedReleaseName, releaseNameFor } from './names';
export {
  groupAndVersion,
  keyOf,
  type KubeObject,
  type ObjectRef,
  parseManifest,
  podsIn,
  refOf,
  shown,
} from './objects';
export { ProgramFailure, runProgram } from './program';
export {
  type InventoryPlace,
  isAt,
  type Manner,
  type Place,
  type Release,
  type ReleaseSpec,
  type Summary,
} from './releases/release';
export { Releases } from './releases/releases';
export { kubernetesSchema } from './schema';
export { KubernetesSettings } from './settings';
export { Waiter } from './waiter';
