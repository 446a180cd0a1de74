import { type StepProgress, succeeded } from '@trunkline/workflow';
import { blockFor, INVERSES, partsOf } from './blocks';
import type { Step } from './plan';
import type { Remedy } from './rainy-day';

const undoId = (id: string): string => `undo:${id}`;

/**
 * The graph that undoes a failed request: the same edges, reversed. It covers every step whose turn had come,
 * since one may have been under way, unrecorded, when a process died. A step with nothing to undo stays in as a
 * skipped one, to keep the order around it.
 */
export function planRollback(
  steps: Step[],
  progress: ReadonlyMap<string, StepProgress>,
  remedy: Remedy,
): Step[] {
  const reached = steps.filter(({ after }) => after.every((id) => succeeded(progress.get(id))));
  const followers = Map.groupBy(
    reached.flatMap((step) => step.after.map((id) => ({ id, follower: undoId(step.id) }))),
    ({ id }) => id,
  );
  return reached.toReversed().map(({ id, block, resourceId, interaction, directive }) => {
    const { verb, kind } = partsOf(block);
    const inverse = INVERSES[verb];
    const kept = remedy === 'Abort' || (remedy === 'RollbackToAssigned' && verb === 'Assign');
    return {
      id: undoId(id),
      block: interaction !== undefined ? 'DeleteInteraction' : inverse ? blockFor(inverse, kind) : block,
      resourceId,
      interaction,
      after: (followers.get(id) ?? []).map(({ follower }) => follower),
      directive: inverse && directive === 'run' && !kept ? 'run' : 'skip',
    };
  });
}
