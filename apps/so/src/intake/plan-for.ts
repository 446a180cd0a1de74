import { findCycle } from '@trunkline/runtime';
import { badField } from '../errors';
import { flowsFor } from '../planning/flows';
import { withInteractions } from '../planning/interaction-steps';
import { withNeeds } from '../planning/needs';
import type { Plan } from '../planning/plan';
import { planSteps } from '../planning/planner';
import type { Draft } from './draft';
import type { Submission } from './submission';

export function planFor(
  { action, scope, aLaCarte, details, urgency }: Submission,
  { ownership, model, service, subject, targets, others }: Draft,
): Plan {
  const parts = withNeeds([...targets, ...others], model);
  const cycle = findCycle(new Map(parts.map(({ id, needs }) => [id, needs])));
  if (cycle) {
    const labels = cycle.map((id) => parts.find((part) => part.id === id)?.label);
    throw badField('processingPriority', `it contradicts the model: ${labels.join(' -> ')}`);
  }
  const flows = flowsFor(scope, action);
  const worked = [...(scope === 'service' ? [service] : []), ...parts.slice(0, targets.length)];
  const macro = aLaCarte ? undefined : flows.macro;
  const steps = planSteps(macro ?? flows.aLaCarte, worked);
  const interacts = macro && scope === 'service' && model?.interactions;
  return {
    ...ownership,
    action,
    scope,
    subjectId: subject.id,
    aLaCarte,
    suppressRollback: details.requestInfo?.suppressRollback ?? false,
    orderNumber: details.requestInfo?.orderNumber,
    urgency,
    resources: [service, ...parts],
    steps: interacts
      ? withInteractions(steps, [service, ...parts], model, action === 'deleteInstance')
      : steps,
  };
}
