import { findCycle } from '@trunkline/runtime';
import type { InteractionModel, ServiceModel } from '@trunkline/tosca';
import { resourceModelOf } from '../catalog/model-lookup';
import { unplannable } from '../errors';
import { partsOf } from './blocks';
import { type Resource, type Step, stepId } from './plan';

export const interactionStepId = (name: string, isTearDown = false): string =>
  stepId(isTearDown ? 'DeleteInteraction' : 'CreateInteraction', name);

/**
 * Adds a model's interactions to the plan for a whole service. Building, one follows all work in the cloud on the nodes
 * that it requires, and comes before that on the nodes that require it. Tearing down, it is the other way round.
 */
export function withInteractions(
  steps: Step[],
  resources: [Resource, ...Resource[]],
  model: ServiceModel,
  isTearDown: boolean,
): Step[] {
  const [service] = resources;
  const interactions: InteractionModel[] = model.interactions ?? [];
  const byId = new Map(resources.map((resource) => [resource.id, resource]));
  const nodeOf = ({ resourceId }: Step): string | undefined => {
    const resource = byId.get(resourceId);
    const top = resource?.parentId === service.id ? resource : byId.get(resource?.parentId ?? '');
    return top && resourceModelOf(model, top)?.instanceName;
  };
  const all = [
    ...steps.map((step) => ({ ...step, after: [...step.after] })),
    ...interactions.map(({ name, undo }): Step => ({
      id: interactionStepId(name, isTearDown),
      block: isTearDown ? 'DeleteInteraction' : 'CreateInteraction',
      resourceId: service.id,
      interaction: name,
      after: [],
      directive: isTearDown && !undo ? 'skip' : 'run',
    })),
  ];
  const added = all.slice(steps.length);
  const isRecording = ({ block }: Step): boolean => /^(Assign|Unassign)$/.test(partsOf(block).verb);
  const stepsOf = Map.groupBy(
    all.filter((step) => !isRecording(step)),
    (step) => step.interaction ?? nodeOf(step),
  );
  const order = (first: Step[] = [], then: Step[] = []): void => {
    for (const step of isTearDown ? first : then)
      step.after.push(...(isTearDown ? then : first).map(({ id }) => id));
  };

  const names = interactions.map(({ name }) => name);
  for (const { name, requires } of interactions)
    for (const other of requires) order(stepsOf.get(other), stepsOf.get(name));
  for (const { instanceName, requires } of model.resources)
    for (const other of requires.filter((each) => names.includes(each)))
      order(stepsOf.get(other), stepsOf.get(instanceName));
  const ofService = all.slice(0, steps.length).filter(({ resourceId }) => resourceId === service.id);
  order(ofService.filter(isRecording), added);
  for (const step of ofService.filter((each) => !isRecording(each)))
    step.after.push(...added.map(({ id }) => id));

  const cycle = findCycle(new Map(all.map(({ id, after }) => [id, after])));
  if (cycle) {
    const caught = added.filter(({ id }) => cycle.includes(id)).map(({ interaction }) => interaction);
    throw unplannable(
      `${caught.join(', ')} cannot be placed: a VNF that names no network waits for all of them. Name its networks in its requirements`,
    );
  }
  return inRunningOrder(all);
}

/** Each step after those that it waits for, and otherwise as they were. */
function inRunningOrder(steps: Step[]): Step[] {
  const unplaced = new Map(steps.map((step) => [step.id, step]));
  const sorted: Step[] = [];
  const place = (id: string): void => {
    const step = unplaced.get(id);
    if (!step) return;
    unplaced.delete(id);
    step.after.forEach(place);
    sorted.push(step);
  };
  for (const { id } of steps) place(id);
  return sorted;
}
