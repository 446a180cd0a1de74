export type EdgeRuleRow = [
  from: string,
  to: string,
  label: string,
  /** `1:N` lets one `from` have many `to`, each of which has one `from`. */
  multiplicity: '1:1' | '1:N' | 'N:1' | 'N:N',
  onDelete?: 'to goes with from' | 'from goes with to' | 'to is held',
];

const inventory = (name: string): string => `org.onap.relationships.inventory.${name}`;
const BELONGS_TO = inventory('BelongsTo');
const COMPOSED_OF = inventory('ComposedOf');
const DEPENDS_ON = inventory('DependsOn');
const LOCATED_IN = inventory('LocatedIn');
const USES = inventory('Uses');
const HOSTED_ON = 'tosca.relationships.HostedOn';

/** The first rule for a pair of types is its default. */
export const EDGE_RULES: EdgeRuleRow[] = [
  ['service-instance', 'generic-vnf', COMPOSED_OF, '1:N'],
  ['service-instance', 'pnf', COMPOSED_OF, '1:N'],
  ['service-instance', 'l3-network', COMPOSED_OF, 'N:N'],
  ['service-instance', 'service-instance', COMPOSED_OF, 'N:N'],
  ['service-instance', 'owning-entity', BELONGS_TO, 'N:1'],
  ['service-subscription', 'tenant', USES, 'N:N'],
  ['project', 'service-instance', USES, '1:N'],
  ['platform', 'generic-vnf', USES, 'N:N'],
  ['platform', 'l3-network', USES, 'N:N'],
  ['line-of-business', 'generic-vnf', USES, 'N:N'],
  ['line-of-business', 'l3-network', USES, 'N:N'],
  ['generic-vnf', 'tenant', BELONGS_TO, 'N:1'],
  ['generic-vnf', 'cloud-region', LOCATED_IN, 'N:1'],
  ['generic-vnf', 'vserver', HOSTED_ON, '1:N'],
  ['generic-vnf', 'volume-group', DEPENDS_ON, '1:N'],
  ['generic-vnf', 'l3-network', USES, 'N:N'],
  ['generic-vnf', 'pnf', HOSTED_ON, 'N:N'],
  ['vf-module', 'vserver', USES, '1:N'],
  ['vf-module', 'volume-group', USES, '1:1'],
  ['vf-module', 'l3-network', DEPENDS_ON, 'N:N'],
  ['vf-module', 'tenant', HOSTED_ON, 'N:1'],
  ['vf-module', 'vnfc', USES, '1:N', 'to goes with from'],
  ['vnfc', 'generic-vnf', BELONGS_TO, 'N:1', 'from goes with to'],
  ['vnfc', 'vserver', HOSTED_ON, '1:N'],
  ['tenant', 'l3-network', USES, 'N:N'],
  ['tenant', 'volume-group', DEPENDS_ON, '1:N'],
  ['cloud-region', 'l3-network', USES, 'N:N'],
  ['cloud-region', 'service-instance', USES, 'N:N'],
  ['cloud-region', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['pnf', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['pserver', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['volume-group', 'complex', LOCATED_IN, 'N:1', 'to is held'],
  ['vserver', 'pserver', HOSTED_ON, 'N:1', 'to is held'],
];
