import type { ServiceModel } from '@trunkline/tosca';
import { resourceModelOf } from '../catalog/model-lookup';
import type { Resource } from './plan';

/** Works out what each resource needs, from the model's requirements and the request's priorities. */
export function withNeeds(resources: Resource[], model: ServiceModel | undefined): Resource[] {
  const childrenOf = Map.groupBy(resources, ({ parentId }) => parentId);
  const modulesOf = (id: string | undefined): Resource[] =>
    (childrenOf.get(id) ?? []).filter(({ kind }) => kind === 'vfModule');
  const networks = resources.filter(({ kind }) => kind === 'network');
  const tops = resources.filter(({ kind }) => kind === 'vnf' || kind === 'network');
  const byInstanceName = Map.groupBy(tops, (resource) => resourceModelOf(model, resource)?.instanceName);
  const required = new Map(
    tops.map((resource) => [
      resource.id,
      [
        ...(resourceModelOf(model, resource)?.requires ?? []).flatMap(
          (name) => byInstanceName.get(name) ?? [],
        ),
        ...withLowerPriority(resource, tops),
      ],
    ]),
  );

  /** What must be built before any part of a VNF is. */
  const groundOf = (vnfId: string | undefined): Resource[] => {
    const ofVnf = required.get(vnfId ?? '') ?? [];
    const namedNetworks = ofVnf.filter(({ kind }) => kind === 'network');
    // A template may use a network by name without the model saying so, so in doubt all of them come first.
    return [
      ...(namedNetworks.length > 0 ? namedNetworks : networks),
      ...ofVnf.flatMap(({ id }) => modulesOf(id)),
    ];
  };
  const needsOf = (resource: Resource): Resource[] => {
    if (resource.kind !== 'vfModule') {
      const peers = (required.get(resource.id) ?? []).filter(({ kind }) => kind === resource.kind);
      return resource.isCnf ? [...peers, ...groundOf(resource.id)] : peers;
    }
    const siblings = modulesOf(resource.parentId);
    return [
      ...groundOf(resource.parentId),
      ...(resource.isBase
        ? []
        : [...siblings.filter(({ isBase }) => isBase), ...withLowerPriority(resource, siblings)]),
      ...(childrenOf.get(resource.parentId) ?? []).filter(({ id }) => id === resource.volumeGroupId),
    ];
  };
  return resources.map((resource) => ({
    ...resource,
    needs: [...new Set(needsOf(resource).map(({ id }) => id))],
  }));
}

function withLowerPriority({ kind, priority }: Resource, siblings: Resource[]): Resource[] {
  return priority === undefined
    ? []
    : siblings.filter((other) => other.kind === kind && (other.priority ?? Infinity) < priority);
}
