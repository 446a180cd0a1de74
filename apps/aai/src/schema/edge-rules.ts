export type DeleteRule = 'to goes with from' | 'from goes with to' | 'to is held' | 'from is held';

/** `1:N` lets one `from` have many `to`, each of which has one `from`. */
export type Multiplicity = '1:1' | '1:N' | 'N:1' | 'N:N';

export type EdgeRuleRow = [
  from: string,
  to: string,
  label: string,
  multiplicity: Multiplicity,
  ...onDelete: DeleteRule[],
];

const inventory = (name: string): string => `org.onap.relationships.inventory.${name}`;
const APPLIES_TO = inventory('AppliesTo');
export const BELONGS_TO = inventory('BelongsTo');
const COMPOSED_OF = inventory('ComposedOf');
const DEPENDS_ON = inventory('DependsOn');
export const LOCATED_IN = inventory('LocatedIn');
export const MEMBER_OF = inventory('MemberOf');
const PART_OF = inventory('PartOf');
const PRIMARY = inventory('Primary');
const SECONDARY = inventory('Secondary');
export const SUPPORTS = inventory('Supports');
const TARGETS = inventory('Targets');
const USES = inventory('Uses');
const HOSTED_ON = 'tosca.relationships.HostedOn';
const BINDS_TO = 'tosca.relationships.network.BindsTo';
const NETWORK_COMPOSED_OF = 'tosca.relationships.network.ComposedOf';

/** The first rule for a pair of types is its default. */
export const EDGE_RULES: EdgeRuleRow[] = [
  ['service-subscription', 'tenant', USES, 'N:N'],
  ['service-instance', 'service-instance', COMPOSED_OF, 'N:N'],
  ['service-instance', 'allotted-resource', USES, 'N:N'],
  ['service-instance', 'owning-entity', BELONGS_TO, 'N:1'],
  ['service-instance', 'generic-vnf', COMPOSED_OF, '1:N'],
  ['service-instance', 'pnf', COMPOSED_OF, '1:N'],
  ['service-instance', 'l3-network', COMPOSED_OF, 'N:N'],
  ['service-instance', 'configuration', USES, '1:N'],
  ['service-instance', 'instance-group', MEMBER_OF, 'N:N'],
  ['service-instance', 'p-interface', COMPOSED_OF, '1:N'],
  ['service-instance', 'geo-region', USES, 'N:N'],
  ['allotted-resource', 'allotted-resource', BINDS_TO, '1:1'],
  ['allotted-resource', 'generic-vnf', PART_OF, 'N:N'],
  ['allotted-resource', 'l3-network', PART_OF, 'N:N'],
  ['allotted-resource', 'instance-group', MEMBER_OF, 'N:N'],
  ['allotted-resource', 'p-interface', USES, '1:N'],
  ['allotted-resource', 'l-interface', USES, '1:N'],
  ['owning-entity', 'tenant', USES, '1:N'],
  ['project', 'service-instance', USES, '1:N'],
  ['platform', 'generic-vnf', USES, 'N:N'],
  ['platform', 'l3-network', USES, 'N:N'],
  ['line-of-business', 'generic-vnf', USES, 'N:N'],
  ['line-of-business', 'l3-network', USES, 'N:N'],
  ['line-of-business', 'cloud-region', USES, 'N:N'],
  ['line-of-business', 'tenant', USES, 'N:N'],
  ['sp-partner', 'service-instance', PART_OF, '1:N'],
  ['generic-vnf', 'generic-vnf', SUPPORTS, 'N:N'],
  ['generic-vnf', 'pnf', HOSTED_ON, 'N:N'],
  ['generic-vnf', 'l3-network', USES, 'N:N'],
  ['generic-vnf', 'configuration', USES, '1:N', 'to goes with from'],
  ['generic-vnf', 'instance-group', MEMBER_OF, 'N:N'],
  ['generic-vnf', 'cloud-region', LOCATED_IN, 'N:1'],
  ['generic-vnf', 'tenant', BELONGS_TO, 'N:1'],
  ['generic-vnf', 'volume-group', DEPENDS_ON, '1:N'],
  ['generic-vnf', 'availability-zone', USES, 'N:N', 'to is held'],
  ['generic-vnf', 'vserver', HOSTED_ON, '1:N'],
  ['generic-vnf', 'k8s-resource', HOSTED_ON, '1:N'],
  ['generic-vnf', 'complex', LOCATED_IN, 'N:N', 'to is held'],
  ['generic-vnf', 'pserver', HOSTED_ON, 'N:N', 'to is held'],
  ['vf-module', 'vnfc', USES, '1:N', 'to goes with from'],
  ['vf-module', 'l3-network', DEPENDS_ON, 'N:N'],
  ['vf-module', 'tenant', HOSTED_ON, 'N:1'],
  ['vf-module', 'volume-group', USES, '1:1'],
  ['vf-module', 'vserver', USES, '1:N'],
  ['vf-module', 'k8s-resource', USES, '1:N'],
  ['vnfc', 'generic-vnf', BELONGS_TO, 'N:1', 'from goes with to'],
  ['vnfc', 'instance-group', MEMBER_OF, 'N:N'],
  ['vnfc', 'vserver', HOSTED_ON, '1:N'],
  ['pnf', 'owning-entity', BELONGS_TO, 'N:1'],
  ['pnf', 'project', PART_OF, 'N:1'],
  ['pnf', 'instance-group', MEMBER_OF, 'N:N'],
  ['pnf', 'cloud-region', LOCATED_IN, 'N:1'],
  ['pnf', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['l3-network', 'l3-network', USES, 'N:N'],
  ['l3-network', 'instance-group', MEMBER_OF, 'N:N'],
  ['configuration', 'allotted-resource', USES, 'N:1'],
  ['configuration', 'vnfc', USES, '1:1', 'from goes with to'],
  ['configuration', 'pnf', APPLIES_TO, 'N:N'],
  ['configuration', 'l3-network', PART_OF, 'N:N'],
  ['configuration', 'subnet', USES, '1:N'],
  ['configuration', 'configuration', BINDS_TO, '1:1'],
  ['configuration', 'instance-group', PART_OF, 'N:1'],
  ['configuration', 'p-interface', APPLIES_TO, 'N:1'],
  ['configuration', 'l-interface', APPLIES_TO, 'N:N'],
  ['instance-group', 'instance-group', APPLIES_TO, 'N:N'],
  ['instance-group', 'model', TARGETS, 'N:N', 'to is held'],
  ['collection', 'service-instance', NETWORK_COMPOSED_OF, 'N:N'],
  ['collection', 'l3-network', NETWORK_COMPOSED_OF, 'N:N'],
  ['collection', 'configuration', NETWORK_COMPOSED_OF, 'N:N'],
  ['collection', 'instance-group', NETWORK_COMPOSED_OF, 'N:N'],
  ['cloud-region', 'service-instance', USES, 'N:N'],
  ['cloud-region', 'project', PART_OF, 'N:1'],
  ['cloud-region', 'l3-network', USES, 'N:N'],
  ['cloud-region', 'instance-group', USES, '1:N'],
  ['cloud-region', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['cloud-region', 'geo-region', MEMBER_OF, 'N:N'],
  ['tenant', 'l3-network', USES, 'N:N'],
  ['tenant', 'volume-group', DEPENDS_ON, '1:N'],
  ['volume-group', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['availability-zone', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['vserver', 'instance-group', MEMBER_OF, 'N:N'],
  ['vserver', 'pserver', HOSTED_ON, 'N:1', 'to is held'],
  ['complex', 'l3-network', USES, 'N:N'],
  ['complex', 'geo-region', MEMBER_OF, 'N:N'],
  ['pserver', 'project', PART_OF, 'N:1'],
  ['pserver', 'cloud-region', LOCATED_IN, 'N:1'],
  ['pserver', 'availability-zone', MEMBER_OF, 'N:1', 'to is held'],
  ['pserver', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['l-interface', 'instance-group', MEMBER_OF, 'N:N'],
  ['metadatum', 'generic-vnf', APPLIES_TO, 'N:N'],
  ['metadatum', 'pnf', APPLIES_TO, 'N:N'],
  ['site-resource', 'service-instance', PART_OF, 'N:N'],
  ['site-resource', 'allotted-resource', USES, 'N:N'],
  ['site-resource', 'generic-vnf', PART_OF, 'N:N'],
  ['site-resource', 'pnf', PART_OF, 'N:N'],
  ['site-resource', 'complex', USES, 'N:N'],
  ['site-resource', 'site-resource', SUPPORTS, 'N:N'],

  // These apply only when their label is given.
  ['service-instance', 'owning-entity', USES, 'N:1'],
  ['service-instance', 'configuration', COMPOSED_OF, 'N:N'],
  ['service-instance', 'instance-group', USES, '1:N'],
  ['generic-vnf', 'instance-group', PRIMARY, '1:N'],
  ['generic-vnf', 'instance-group', SECONDARY, '1:N'],
  ['generic-vnf', 'instance-group', USES, '1:N'],
  ['pnf', 'instance-group', PRIMARY, 'N:N'],
  ['pnf', 'instance-group', SECONDARY, 'N:N'],
  ['pnf', 'cloud-region', USES, 'N:N'],
  ['instance-group', 'generic-vnf', BELONGS_TO, 'N:1', 'from goes with to'],
];
