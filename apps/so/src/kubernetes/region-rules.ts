import type { Peers } from '@trunkline/clients';
import type { ResourceModel } from '@trunkline/tosca';
import { moduleModelOf } from '../catalog/model-lookup';
import { unplannable } from '../errors';
import type { Resource } from '../planning/plan';

/** Refuses a resource that its region cannot hold. `top` is the model of the resource, or of its VNF. */
export function checkFitsRegion(
  resource: Resource,
  top: ResourceModel | undefined,
  isKubernetes: boolean,
  peers: Peers,
): void {
  const { kind, label, cloud, isCnf } = resource;
  const region = `${cloud?.cloudOwner ?? ''}/${cloud?.regionId ?? ''}`;
  const app = isCnf ? 'cnfm' : isKubernetes && kind !== 'vnf' ? 'k8splugin' : undefined;
  if (app && !peers.has(app))
    throw unplannable(`${label} needs ${app}. Run it, or set TRUNKLINE_${app.toUpperCase()}_URL.`);
  if (isKubernetes && kind === 'volumeGroup')
    throw unplannable(`${label} cannot be made in ${region}, a Kubernetes cluster`);
  if (kind !== 'vfModule') return;

  const { chart, heat } = moduleModelOf(top, resource) ?? {};
  if (!isKubernetes && chart && !heat)
    throw unplannable(
      `${label} is a Helm chart, and ${region} is not a Kubernetes cluster. Give the cloudRegion of one.`,
    );
  // SDC demands a Heat base module, so packages of charts carry one that is named a dummy.
  const isPlaceholder = /dummy/i.test(label) && top?.modules.some((module) => module.chart);
  if (isKubernetes && !chart && !isPlaceholder)
    throw unplannable(`${label} has no Helm chart, and ${region} is a Kubernetes cluster`);
}
