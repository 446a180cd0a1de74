export interface NodeTypeRow {
  /** A namespace such as `/business`, or the types that this one can be a child of. */
  under: string | string[];
  keys: string[];
  /** By default the type's name with an `s`. */
  plural?: string;
  /** The parents under which it stands without its plural, in URIs and in bodies. */
  bareUnder?: string[];
  /** The parents that have at most one, which shows as an object instead of a list. */
  singleUnder?: string[];
  /** A nested node without a key is given a UUID. */
  generatedKey?: boolean;
  required?: string[];
  /** Booleans that default to false. */
  flags?: string[];
  booleans?: string[];
  integers?: string[];
  decimals?: string[];
  /** Properties that hold several texts. */
  lists?: string[];
  defaults?: Record<string, string | number | boolean>;
  /** Shown as `related-to-property` on relationships that point here. */
  names?: string[];
  /** Found through an index, like the keys and names. */
  indexed?: string[];
  /** Unique among all nodes of the type, whatever their parent. */
  unique?: string[];
  /** Encrypted at rest, and returned to other Trunkline apps only. */
  secrets?: string[];
  /** Its model ids must name a loaded model version, which then cannot be deleted. */
  modelled?: boolean;
  /** The parents that cannot be deleted while it exists. With any other parent it is deleted too. */
  holds?: string[];
  /** Its plural may be read at depth 0 only. */
  shallow?: boolean;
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
  'allotted-resource': { under: ['service-instance'], keys: ['id'], names: ['description', 'allotted-resource-name'], modelled: true },
  'sp-partner': { under: BUSINESS, keys: ['sp-partner-id'], names: ['sp-partner-id'] },
  'owning-entity': { under: BUSINESS, plural: 'owning-entities', keys: ['owning-entity-id'], required: ['owning-entity-name'], unique: ['owning-entity-name'] },
  'project': { under: BUSINESS, keys: ['project-name'] },
  'platform': { under: BUSINESS, keys: ['platform-name'] },
  'line-of-business': { under: BUSINESS, plural: 'lines-of-business', keys: ['line-of-business-name'] },

  'generic-vnf': { under: NETWORK, keys: ['vnf-id'], required: ['vnf-type'], flags: MAINTAINED, booleans: ['encrypted-access-flag'], integers: ['vcpu', 'vmemory', 'vdisk', 'nshd', 'nvm', 'nnet', 'ipv4-oam-gateway-address-prefix-length', 'vlan-id-outer'], names: ['vnf-name'], modelled: true, shallow: true },
  'vf-module': { under: ['generic-vnf'], keys: ['vf-module-id'], flags: ['is-base-vf-module', 'automated-assignment'], integers: ['module-index'], indexed: ['vf-module-name'], modelled: true },
  'vnfc': { under: NETWORK, keys: ['vnfc-name'], required: ['nfc-naming-code', 'nfc-function'], flags: MAINTAINED, modelled: true },
  'pnf': { under: NETWORK, keys: ['pnf-name'], flags: ['in-maint', 'spare-equipment-indicator'], indexed: ['pnf-id'], modelled: true, shallow: true },
  'software-version': { under: ['pnf'], keys: ['software-version-id'], flags: ['is-active-sw-ver'], holds: ['pnf'] },
  'l3-network': { under: NETWORK, keys: ['network-id'], flags: ['is-bound-to-vpn', 'is-provider-network', 'is-shared-network', 'is-external-network'], booleans: ['is-trunked'], integers: ['network-role-instance'], names: ['network-name'], modelled: true },
  'subnet': { under: ['l3-network'], keys: ['subnet-id'], flags: ['dhcp-enabled'], integers: ['subnet-sequence'], names: ['subnet-name'], unique: ['subnet-id'] },
  'configuration': { under: NETWORK, keys: ['configuration-id'], required: ['configuration-type'], booleans: ['primary-role'], modelled: true },
  'instance-group': { under: NETWORK, keys: ['id'], required: ['instance-group-type'], integers: ['instance-group-number'], names: ['description', 'instance-group-name'], modelled: true },
  'collection': { under: NETWORK, keys: ['collection-id'], modelled: true },
  'site-resource': { under: NETWORK, keys: ['site-resource-id'], names: ['site-resource-name'] },
  'p-interface': { under: ['pnf', 'pserver'], keys: ['interface-name'], flags: ['in-maint'], booleans: ['netflow-enabled'], integers: ['inter-domain-plug-id'], names: ['prov-status'] },
  'l-interface': { under: ['generic-vnf', 'vserver', 'p-interface', 'l-interface', 'pnf', 'pserver'], keys: ['interface-name'], flags: ['is-port-mirrored', 'in-maint', 'is-ip-unnumbered', 'l2-multicasting'], booleans: ['netflow-enabled'], integers: ['priority'], names: ['interface-type'] },

  'cloud-region': { under: CLOUD, keys: ['cloud-owner', 'cloud-region-id'], flags: ['orchestration-disabled', 'in-maint'], integers: ['cloud-region-number'], names: ['owner-defined-type'], shallow: true },
  'tenant': { under: ['cloud-region'], keys: ['tenant-id'], required: ['tenant-name'], names: ['tenant-name'], holds: ['cloud-region'], shallow: true },
  'volume-group': { under: ['cloud-region'], keys: ['volume-group-id'], required: ['vnf-type'], indexed: ['volume-group-name'], holds: ['cloud-region'] },
  'availability-zone': { under: ['cloud-region'], keys: ['availability-zone-name'], required: ['hypervisor-type'] },
  'esr-system-info': { under: ['cloud-region'], plural: 'esr-system-info-list', keys: ['esr-system-info-id'], required: ['user-name', 'password', 'system-type'], booleans: ['ssl-insecure', 'passive'], secrets: ['password'] },
  'vserver': { under: ['tenant'], keys: ['vserver-id'], required: ['vserver-name', 'vserver-selflink'], flags: MAINTAINED, names: ['vserver-name'], holds: ['tenant'] },
  'k8s-resource': { under: ['tenant'], keys: ['id'], required: ['name', 'group', 'version', 'kind', 'namespace', 'selflink'], lists: ['labels'], names: ['name'], holds: ['tenant'] },
  'geo-region': { under: CLOUD, keys: ['geo-region-id'] },
  'complex': { under: CLOUD, plural: 'complexes', keys: ['physical-location-id'], required: ['physical-location-type', 'street1', 'city', 'postal-code', 'country', 'region'], shallow: true },
  'pserver': { under: CLOUD, keys: ['hostname'], flags: ['in-maint'], integers: ['number-of-cpus', 'disk-in-gigabytes', 'ram-in-megabytes'], names: ['pserver-name2', 'fqdn'], shallow: true },

  'metadatum': { under: ['service-instance', 'configuration', 'model-ver'], plural: 'metadata', keys: ['metaname'], required: ['metaval'] },
  'service': { under: DESIGN, keys: ['service-id'], required: ['service-description'] },
  'model': { under: DESIGN, keys: ['model-invariant-id'], required: ['model-type'], names: ['model-type'] },
  'model-ver': { under: ['model'], keys: ['model-version-id'], required: ['model-name', 'model-version'], names: ['model-name'], unique: ['model-version-id'] },
};
