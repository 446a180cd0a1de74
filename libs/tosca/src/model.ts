import type { Fields } from '@trunkline/runtime';

export interface ModelIdentity {
  uuid: string;
  invariantUuid: string;
  name: string;
}

export interface ServiceInput {
  type: string;
  required: boolean;
  description?: string;
  default?: unknown;
}

/** A Heat template with everything that must be sent along with it. */
export interface HeatBundle {
  fileName: string;
  template: string;
  /** The declared parameters and their types. */
  parameters: Record<string, string>;
  environment: Fields;
  /** What `get_file` and nested templates refer to, under the name by which they do. */
  files: Record<string, string>;
}

export interface ModuleModel extends ModelIdentity {
  version: string;
  customizationUuid: string;
  label: string;
  isBase: boolean;
  /** How many instances a new VNF gets. */
  initialCount: number;
  maxCount?: number;
  hasVolumeGroup: boolean;
  /** Absent if the package lacks the template. */
  heat?: HeatBundle;
  volumeHeat?: HeatBundle;
}

/** One use of a resource in a service. */
export interface ResourceModel extends ModelIdentity {
  instanceName: string;
  /** `other` is anything that is listed but not orchestrated. */
  kind: 'vnf' | 'network' | 'pnf' | 'other';
  /** SDC's word for it: VF, VL, PNF, CP and so on. */
  type: string;
  version: string;
  customizationUuid: string;
  category: string;
  subcategory: string;
  /** May hold `get_input` and other TOSCA functions. */
  properties: Fields;
  /** The instance names of the resources that must exist first. */
  requires: string[];
  /** The base module comes first. */
  modules: ModuleModel[];
  /** A network's own template, if it has one. */
  heat?: HeatBundle;
}

export interface ServiceModel extends ModelIdentity {
  description: string;
  category: string;
  /** As the package spells it: `Macro`, `A-la-carte`, or empty. */
  instantiationType: string;
  serviceType: string;
  serviceRole: string;
  /** SDC's packages do not state one. */
  version?: string;
  inputs: Record<string, ServiceInput>;
  resources: ResourceModel[];
  warnings: string[];
}

export const isMacro = (model: ServiceModel): boolean => model.instantiationType.toLowerCase() === 'macro';
