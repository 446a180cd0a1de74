export { nestValues, parseValuePath, setValue, typedValue, valuePathKey } from './chart-values';
export { evaluateAll, type Scope } from './functions';
export { referencesIn } from './heat-bundle';
export { describeChart, normalChart } from './helm-chart';
export { NAMESPACE_INPUT, serviceUuidOfAsd } from './wrapped-service';
export {
  type AsdModel,
  type ChartModel,
  type ClusterCapabilities,
  type DeploymentItem,
  type ExternalPoint,
  type HeatBundle,
  isMacro,
  type ModuleModel,
  type ResourceModel,
  type ServiceInput,
  type ServiceModel,
} from './model';
export { readPackage, type ServicePackage } from './read-package';
export { parseYaml } from './yaml';
