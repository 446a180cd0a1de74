import { appliesTo, type BlockName, partsOf, statusAfter } from './blocks';
import { directiveFor } from './directives';
import { type Resource, type Step, stepId } from './plan';

/**
 * Expands a flow over resources into a dependency graph. The steps are first put into one valid sequence; then each
 * waits only for the latest earlier step of its own resource and of those related to it. So unrelated resources
 * proceed in parallel, and there can be no cycle.
 */
export function planSteps(flow: BlockName[], resources: Resource[]): Step[] {
  const family = relations(resources, ({ parentId, volumeGroupId }) => [parentId, volumeGroupId]);
  const neighbours = relations(resources, ({ needs }) => needs);
  const status = new Map(resources.map((resource) => [resource.id, resource.status]));
  const latest = new Map<string, string>();
  const latestInCloud = new Map<string, string>();

  return inSequence(flow, resources).map(({ block, resource: { id, kind } }) => {
    const { verb } = partsOf(block);
    const directive = directiveFor(kind, verb, status.get(id) ?? '');
    if (directive === 'run') status.set(id, statusAfter(verb, kind));
    // What a resource needs matters for building it, not for naming and recording it.
    const inCloud = verb !== 'Assign' && verb !== 'Unassign';
    const after = new Set([
      ...[id, ...(family.get(id) ?? [])].flatMap((other) => latest.get(other) ?? []),
      ...[...((inCloud && neighbours.get(id)) || [])].flatMap((other) => latestInCloud.get(other) ?? []),
    ]);
    const step = { id: stepId(block, id), block, resourceId: id, after: [...after], directive };
    latest.set(id, step.id);
    if (inCloud) latestInCloud.set(id, step.id);
    return step;
  });
}

/** Consecutive blocks of one kind run together for each resource: what is needed first when building, else last. */
function inSequence(flow: BlockName[], resources: Resource[]): { block: BlockName; resource: Resource }[] {
  const groups: [BlockName, ...BlockName[]][] = [];
  for (const block of flow) {
    const last = groups.at(-1);
    if (last && partsOf(last[0]).kind === partsOf(block).kind) last.push(block);
    else groups.push([block]);
  }
  const byKind = Map.groupBy(neededFirst(resources), ({ kind }) => kind);
  return groups.flatMap((blocks) => {
    const { kind, verb } = partsOf(blocks[0]);
    const members = byKind.get(kind) ?? [];
    const tearsDown = verb === 'Deactivate' || verb === 'Delete' || verb === 'Unassign';
    return (tearsDown ? members.toReversed() : members).flatMap((resource) =>
      blocks.filter((block) => appliesTo(block, resource)).map((block) => ({ block, resource })),
    );
  });
}

function neededFirst(resources: Resource[]): Resource[] {
  const unplaced = new Map(resources.map((resource) => [resource.id, resource]));
  const sorted: Resource[] = [];
  const place = (id: string): void => {
    const resource = unplaced.get(id);
    if (!resource) return;
    unplaced.delete(id);
    resource.needs.forEach(place);
    sorted.push(resource);
  };
  for (const { id } of resources) place(id);
  return sorted;
}

/** Links between resources, in both directions. */
function relations(
  resources: Resource[],
  linksOf: (resource: Resource) => (string | undefined)[],
): Map<string, Set<string>> {
  const related = new Map(resources.map(({ id }) => [id, new Set<string>()]));
  for (const resource of resources) {
    for (const other of linksOf(resource).filter((id) => id !== undefined)) {
      related.get(resource.id)?.add(other);
      related.get(other)?.add(resource.id);
    }
  }
  return related;
}
