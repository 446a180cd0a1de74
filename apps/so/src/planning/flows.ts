import type { BlockName } from './blocks';
import type { Kind, RequestAction } from './plan';

export interface Flows {
  aLaCarte: BlockName[];
  /** Without one, a request is a-la-carte whatever it says. */
  macro?: BlockName[];
}

// prettier-ignore
const BUILD: BlockName[] = [
  'AssignNetwork', 'AssignVnf', 'AssignVolumeGroup', 'AssignVfModule',
  'CreateNetwork', 'ActivateNetwork', 'CreateVolumeGroup', 'ActivateVolumeGroup', 'CreateVfModule', 'ActivateVfModule',
  'CreateVnf', 'ActivateVnf',
];
// prettier-ignore
const TEAR_DOWN: BlockName[] = [
  'DeactivateVfModule', 'DeleteVfModule', 'DeactivateVolumeGroup', 'DeleteVolumeGroup', 'DeactivateVnf',
  'DeleteVnf', 'DeactivateNetwork', 'DeleteNetwork',
];
const UNASSIGN: BlockName[] = ['UnassignVfModule', 'UnassignVolumeGroup', 'UnassignVnf', 'UnassignNetwork'];

/** The blocks of each request, in the order in which they apply to resources that have to do with each other. */
export const FLOWS: Record<Kind, Partial<Record<RequestAction, Flows>>> = {
  service: {
    activateInstance: { aLaCarte: ['ActivateServiceInstance'] },
    deactivateInstance: { aLaCarte: ['DeactivateServiceInstance'] },
    createInstance: {
      aLaCarte: ['AssignServiceInstance', 'ActivateServiceInstance'],
      macro: ['AssignServiceInstance', ...BUILD, 'ActivateServiceInstance'],
    },
    deleteInstance: {
      aLaCarte: ['DeactivateServiceInstance', 'UnassignServiceInstance'],
      macro: [...TEAR_DOWN, 'DeactivateServiceInstance', ...UNASSIGN, 'UnassignServiceInstance'],
    },
  },
  vnf: {
    createInstance: { aLaCarte: ['AssignVnf', 'CreateVnf', 'ActivateVnf'], macro: BUILD },
    deleteInstance: {
      aLaCarte: ['DeactivateVnf', 'DeleteVnf', 'UnassignVnf'],
      macro: [...TEAR_DOWN, ...UNASSIGN],
    },
    healthCheck: { aLaCarte: ['HealthCheckVfModule', 'HealthCheckVnf'] },
    upgradeCnf: { aLaCarte: ['UpgradeVfModule', 'UpgradeVnf'] },
  },
  network: {
    createInstance: { aLaCarte: ['AssignNetwork', 'CreateNetwork', 'ActivateNetwork'] },
    deleteInstance: { aLaCarte: ['DeactivateNetwork', 'DeleteNetwork', 'UnassignNetwork'] },
  },
  volumeGroup: {
    createInstance: { aLaCarte: ['AssignVolumeGroup', 'CreateVolumeGroup', 'ActivateVolumeGroup'] },
    deleteInstance: { aLaCarte: ['DeactivateVolumeGroup', 'DeleteVolumeGroup', 'UnassignVolumeGroup'] },
  },
  vfModule: {
    createInstance: { aLaCarte: ['AssignVfModule', 'CreateVfModule', 'ActivateVfModule'] },
    deleteInstance: { aLaCarte: ['DeactivateVfModule', 'DeleteVfModule', 'UnassignVfModule'] },
  },
};

export function flowsFor(scope: Kind, action: RequestAction): Flows {
  const flows = FLOWS[scope][action];
  if (!flows) throw new Error(`There is no flow for ${action} of a ${scope}`);
  return flows;
}
