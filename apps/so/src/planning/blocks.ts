import type { Kind, Resource } from './plan';

export const NOUNS = {
  service: 'ServiceInstance',
  network: 'Network',
  vnf: 'Vnf',
  volumeGroup: 'VolumeGroup',
  vfModule: 'VfModule',
} as const satisfies Record<Kind, string>;

type LifeVerb = 'Assign' | 'Create' | 'Activate' | 'Deactivate' | 'Delete' | 'Unassign';
export type Verb = LifeVerb | 'Upgrade' | 'HealthCheck';

export type BlockName =
  | `${Verb}${'Vnf' | 'VfModule'}`
  | `${LifeVerb}${'Network' | 'VolumeGroup'}`
  | `${Exclude<LifeVerb, 'Create' | 'Delete'>}ServiceInstance`
  | 'CreateInteraction'
  | 'DeleteInteraction';

/** Only a VNF that CNFM deploys is itself created, deleted and checked. Any other is through its modules. */
export const appliesTo = (block: BlockName, { isCnf = false }: Resource): boolean =>
  isCnf || !['CreateVnf', 'DeleteVnf', 'HealthCheckVnf'].includes(block);

/** The verbs that build up, each with the one that undoes it. */
export const INVERSES: Partial<Record<Verb, Verb>> = {
  Assign: 'Unassign',
  Create: 'Delete',
  Activate: 'Deactivate',
};

export const blockFor = (verb: Verb, kind: Kind): BlockName => `${verb}${NOUNS[kind]}` as BlockName;

export function partsOf(block: BlockName): { verb: Verb; kind: Kind } {
  if (block.endsWith('Interaction'))
    return { verb: block.replace('Interaction', '') as Verb, kind: 'service' };
  const [kind, noun] = Object.entries(NOUNS).find(([, candidate]) => block.endsWith(candidate)) as [
    Kind,
    string,
  ];
  return { verb: block.slice(0, -noun.length) as Verb, kind };
}

/** The status in which a block leaves its resource. */
export function statusAfter(verb: Verb, kind: Kind): string {
  const hasStack = kind !== 'service' && kind !== 'vnf';
  return {
    Assign: 'Assigned',
    Create: 'Created',
    Activate: 'Active',
    Deactivate: hasStack ? 'Created' : 'Assigned',
    Delete: 'Assigned',
    Unassign: 'PreCreated',
    Upgrade: 'Active',
    HealthCheck: 'Active',
  }[verb];
}
