export interface NodeTypeRow {
  /** A namespace such as `/business`, or the types that this one can be a child of. */
  under: string | string[];
  keys: string[];
  /** By default the type's name with an `s`. */
  plural?: string;
  required?: string[];
  /** Booleans that default to false. */
  flags?: string[];
  defaults?: Record<string, string>;
  /** Shown as `related-to-property` on relationships that point here. */
  names?: string[];
  /** Found through an index, like the keys and names. A change here needs a migration that fills `lookup`. */
  indexed?: string[];
  /** Unique among all nodes of the type, whatever their parent. */
  unique?: string[];
  /** Encrypted at rest, and returned to other Trunkline apps only. */
  secrets?: string[];
  /** Its model ids must name a loaded model version, which then cannot be deleted. */
  modelled?: true;
  /** Its parent cannot be deleted while it exists. Other children go with their parent. */
  holdsParent?: true;
  /** Its plural may be read at depth 0 only. */
  shallow?: true;
}

const BUSINESS = '/business';
const NETWORK = '/network';
const CLOUD = '/cloud-infrastructure';
const DESIGN = '/service-design-and-creation';
const MAINTAINED = ['in-maint', 'is-closed-loop-disabled'];

// prettier-ignore
export const NODE_TYPES: Record<string, NodeTypeRow> = {
  'customer': { under: BUSINESS, keys: ['global-customer-id'], required: ['subscriber-name'], defaults: { 'subscriber-type': 'CUST' }, names: ['subscriber-name'], shallow: true },
  'service-subscription': { under: ['customer'], keys: ['service-type'] },
  'service-instance': { under: ['service-subscription'], keys: ['service-instance-id'], names: ['service-instance-name'], unique: ['service-instance-id'], modelled: true },
  'owning-entity': { under: BUSINESS, plural: 'owning-entities', keys: ['owning-entity-id'], required: ['owning-entity-name'], unique: ['owning-entity-name'] },
  'project': { under: BUSINESS, keys: ['project-name'] },
  'platform': { under: BUSINESS, keys: ['platform-name'] },
  'line-of-business': { under: BUSINESS, plural: 'lines-of-business', keys: ['line-of-business-name'] },

  'generic-vnf': { under: NETWORK, keys: ['vnf-id'], required: ['vnf-type'], flags: MAINTAINED, names: ['vnf-name'], modelled: true, shallow: true },
  'vf-module': { under: ['generic-vnf'], keys: ['vf-module-id'], flags: ['is-base-vf-module', 'automated-assignment'], indexed: ['vf-module-name'], modelled: true },
  'vnfc': { under: NETWORK, keys: ['vnfc-name'], required: ['nfc-naming-code', 'nfc-function'], flags: MAINTAINED, modelled: true },
  'pnf': { under: NETWORK, keys: ['pnf-name'], flags: ['in-maint', 'spare-equipment-indicator'], indexed: ['pnf-id'], modelled: true, shallow: true },
  'l3-network': { under: NETWORK, keys: ['network-id'], flags: ['is-bound-to-vpn', 'is-provider-network', 'is-shared-network', 'is-external-network'], names: ['network-name'], modelled: true },
  'subnet': { under: ['l3-network'], keys: ['subnet-id'], flags: ['dhcp-enabled'], names: ['subnet-name'], unique: ['subnet-id'] },

  'cloud-region': { under: CLOUD, keys: ['cloud-owner', 'cloud-region-id'], flags: ['orchestration-disabled', 'in-maint'], names: ['owner-defined-type'], shallow: true },
  'tenant': { under: ['cloud-region'], keys: ['tenant-id'], required: ['tenant-name'], names: ['tenant-name'], holdsParent: true, shallow: true },
  'volume-group': { under: ['cloud-region'], keys: ['volume-group-id'], required: ['vnf-type'], indexed: ['volume-group-name'], holdsParent: true },
  'availability-zone': { under: ['cloud-region'], keys: ['availability-zone-name'], required: ['hypervisor-type'] },
  'esr-system-info': { under: ['cloud-region'], plural: 'esr-system-info-list', keys: ['esr-system-info-id'], required: ['user-name', 'password', 'system-type'], secrets: ['password'] },
  'vserver': { under: ['tenant'], keys: ['vserver-id'], required: ['vserver-name', 'vserver-selflink'], flags: MAINTAINED, names: ['vserver-name'], holdsParent: true },
  'complex': { under: CLOUD, plural: 'complexes', keys: ['physical-location-id'], required: ['physical-location-type', 'street1', 'city', 'postal-code', 'country', 'region'], shallow: true },
  'pserver': { under: CLOUD, keys: ['hostname'], flags: ['in-maint'], names: ['pserver-name2', 'fqdn'], shallow: true },

  'metadatum': { under: ['service-instance', 'model-ver'], plural: 'metadata', keys: ['metaname'], required: ['metaval'] },
  'service': { under: DESIGN, keys: ['service-id'], required: ['service-description'] },
  'model': { under: DESIGN, keys: ['model-invariant-id'], required: ['model-type'], names: ['model-type'] },
  'model-ver': { under: ['model'], keys: ['model-version-id'], required: ['model-name', 'model-version'], names: ['model-name'], unique: ['model-version-id'] },
};
