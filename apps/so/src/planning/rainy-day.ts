import type { BlockName } from './blocks';
import type { Plan } from './plan';

export type Remedy = 'Rollback' | 'RollbackToAssigned' | 'Abort';

export interface Policy {
  /** Whether a passing failure is tried again. A permanent one never is. */
  retry: boolean;
  /** What happens once the block has failed for good. */
  remedy: Remedy;
}

// prettier-ignore
const POLICIES: (Policy & { blocks: BlockName[] })[] = [
  { retry: false, remedy: 'Rollback', blocks: [
    'AssignServiceInstance', 'AssignNetwork', 'AssignVnf', 'AssignVolumeGroup', 'AssignVfModule',
    'ActivateServiceInstance', 'ActivateNetwork', 'ActivateVnf', 'ActivateVolumeGroup'] },
  { retry: false, remedy: 'RollbackToAssigned', blocks: ['ActivateVfModule'] },
  { retry: true, remedy: 'Rollback', blocks: ['CreateNetwork', 'CreateVolumeGroup', 'CreateVnf', 'CreateInteraction'] },
  { retry: true, remedy: 'RollbackToAssigned', blocks: ['CreateVfModule'] },
  { retry: true, remedy: 'Abort', blocks: [
    'DeleteNetwork', 'DeleteVolumeGroup', 'DeleteVfModule', 'DeleteVnf', 'DeleteInteraction', 'UpgradeVfModule', 'UpgradeVnf',
    'UnassignServiceInstance', 'UnassignNetwork', 'UnassignVnf', 'UnassignVolumeGroup', 'UnassignVfModule'] },
];

const ABORT: Policy = { retry: false, remedy: 'Abort' };

export function policyFor(block: BlockName, plan: Pick<Plan, 'suppressRollback' | 'aLaCarte'>): Policy {
  if (plan.suppressRollback) return ABORT;
  const { retry, remedy } = POLICIES.find(({ blocks }) => blocks.includes(block)) ?? ABORT;
  // Nobody would come back for the assigned parts of a macro request.
  return { retry, remedy: remedy === 'RollbackToAssigned' && !plan.aLaCarte ? 'Rollback' : remedy };
}
