import type { Kind } from './plan';

export const NOUNS = {
  service: 'ServiceInstance',
  network: 'Network',
  vnf: 'Vnf',
  volumeGroup: 'VolumeGroup',
  vfModule: 'VfModule',
} as const satisfies Record<Kind, string>;

export type Verb = 'Assign' | 'Create' | 'Activate' | 'Deactivate' | 'Delete' | 'Unassign';

/** Only what has a stack of its own is created and deleted. */
export type BlockName =
  | `${Verb}${'Network' | 'VolumeGroup' | 'VfModule'}`
  | `${Exclude<Verb, 'Create' | 'Delete'>}${'ServiceInstance' | 'Vnf'}`;

/** The verbs that build up, each with the one that undoes it. */
export const INVERSES: Partial<Record<Verb, Verb>> = {
  Assign: 'Unassign',
  Create: 'Delete',
  Activate: 'Deactivate',
};

export const blockFor = (verb: Verb, kind: Kind): BlockName => `${verb}${NOUNS[kind]}` as BlockName;

export function partsOf(block: BlockName): { verb: Verb; kind: Kind } {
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
  }[verb];
}
