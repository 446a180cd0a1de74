import { instanceLink } from '../links';
import type { Instance } from './instance';

/** With the names of upstream's contract, and beside them those of the specification where it has others. */
export function toAsInstance({ id, name, info, descriptor, deployment }: Instance, origin: string): object {
  const action = deployment ? 'terminate' : 'instantiate';
  const running = deployment ? { asState: 'STARTED' } : undefined;
  const { capabilities } = descriptor;
  return {
    asInstanceid: id,
    asInstanceId: id,
    asInstanceName: name,
    asInstanceDescription: info.description,
    asdId: descriptor.asdId,
    asdVersion: descriptor.version,
    asVersion: descriptor.version,
    asdSchemaVersion: descriptor.schemaVersion,
    asSchemaVersion: descriptor.schemaVersion,
    asProvider: descriptor.provider,
    asApplicationName: descriptor.applicationName,
    asApplicationVersion: descriptor.applicationVersion,
    asApplicationInfoName: descriptor.infoName,
    asInfoDescription: descriptor.infoDescription,
    asdExtCpd: descriptor.externalPoints.map((point) => ({
      id: point.id,
      description: point.description,
      virtualLinkRequirement: point.virtualLinks,
      networkInterfaceRealizationRequirements: point.interfaceRequirements,
      inputParamMappings: point.mappings,
      resourceMapping: point.resourceMapping,
      ...deployment?.points.find(({ extCpdId }) => extCpdId === point.id),
    })),
    enhancedClusterCapabilities: [
      { ...capabilities, requiredPlugins: undefined, requiredPlugin: capabilities.requiredPlugins },
    ],
    deploymentItems: descriptor.items.map((item) => {
      const deployed = deployment?.items.find((each) => each.id === item.id);
      return {
        deploymentItemsId: item.id,
        deploymentItemId: item.id,
        name: item.name,
        lifecycleParameters: item.lifecycleParameters,
        lifecycleParameterKeyValues: deployed?.parameters ?? {},
        asDeploymentName: deployed?.releaseName,
      };
    }),
    instantiationState: deployment ? 'INSTANTIATED' : 'NOT_INSTANTIATED',
    instantiatedAsInfo: running,
    instantiationAsInfo: running,
    asDeploymentName: deployment?.items.map(({ releaseName }) => releaseName).join(),
    targetCluster: deployment?.cluster,
    namespace: deployment?.namespace,
    metadata: info.metadata,
    extensions: info.extensions,
    _links: { self: instanceLink(origin, id), [action]: instanceLink(origin, id, action) },
  };
}
