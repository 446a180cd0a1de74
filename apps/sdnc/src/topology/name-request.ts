import { asNamePart, DEFAULT_NAMING_POLICY, nameFieldOf, type NameRequest } from '@trunkline/contracts';
import { asText } from '@trunkline/runtime';
import type { Resource } from './resource';
import type { TopologyRequest } from './topology-input';

/** Parameters must not steer the naming service itself, only feed its recipes. */
const RESERVED =
  /^(external.?key|policy.?instance.?name|naming.?type|resource.?(name|value)|sequence|uuid|timestamp)$/i;

/** What naming needs to reserve the given name, or to make one. Recipes can use any input parameter. */
export function nameRequestFor(
  { kind, id, name, assignment }: TopologyRequest,
  ancestors: Resource[],
): NameRequest {
  const parameters = new Map(assignment.parameters.map((parameter) => [parameter.name, parameter.value]));
  const modelName = asText(assignment.model['model-name']) ?? kind;
  const nameOf = (ancestorKind: string): string | undefined =>
    ancestors.find((each) => each.kind === ancestorKind)?.name;
  const items = {
    AIC_CLOUD_REGION: assignment.region ?? 'cloud',
    MODEL_NAME: modelName,
    SERVICE_NAME: nameOf('service'),
    VNF_NAME: nameOf('vnf'),
    VF_MODULE_LABEL: parameters.get('vf_module_label') ?? modelName.split('..')[1] ?? modelName,
    VF_MODULE_TYPE: parameters.get('vf_module_type') ?? 'vfmt',
  };
  return {
    ...Object.fromEntries([...parameters].filter(([parameter]) => !RESERVED.test(parameter))),
    ...Object.fromEntries(Object.entries(items).map(([item, value]) => [item, value && asNamePart(value)])),
    'external-key': id,
    'policy-instance-name': parameters.get('naming_policy') || DEFAULT_NAMING_POLICY,
    'naming-type': kind.toUpperCase(),
    'resource-name': nameFieldOf(kind),
    'resource-value': name,
  };
}
