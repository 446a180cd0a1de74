import type { Kind } from '../planning/plan';

/** How each kind of resource is spelt in A&AI. */
export const NODE_SHAPES: Record<Kind, { type: string; idField: string; nameField: string }> = {
  service: { type: 'service-instance', idField: 'service-instance-id', nameField: 'service-instance-name' },
  network: { type: 'l3-network', idField: 'network-id', nameField: 'network-name' },
  vnf: { type: 'generic-vnf', idField: 'vnf-id', nameField: 'vnf-name' },
  volumeGroup: { type: 'volume-group', idField: 'volume-group-id', nameField: 'volume-group-name' },
  vfModule: { type: 'vf-module', idField: 'vf-module-id', nameField: 'vf-module-name' },
};
