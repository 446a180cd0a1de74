export { evaluateAll, type Scope } from './functions';
export { referencesIn } from './heat-bundle';
export { type HeatBundle, isMacro, type ModuleModel, type ResourceModel, type ServiceModel } from './model';
export { readPackage, type ServicePackage } from './read-package';
export { parseYaml } from './yaml';
