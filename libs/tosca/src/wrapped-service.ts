import type { Fields } from '@trunkline/runtime';
import { idFor } from './derived-ids';
import type { AsdModel, ChartModel, ModelIdentity, ResourceModel, ServiceInput, ServiceModel } from './model';
import { textOf } from './topology';

// An ASD package or a bare chart describes one VNF. To be ordered it needs a service around it.

type Service = Omit<ServiceModel, 'warnings'>;

/** The value that chooses the namespace of a VNF's charts. */
export const NAMESPACE_INPUT = 'k8s-rb-profile-namespace';

const PLACEMENT: Service['inputs'] = {
  [NAMESPACE_INPUT]: { type: 'string', required: false, description: 'The Kubernetes namespace' },
};

/** The UUID in the catalog of the service around an ASD package, whose own UUID is its VNF's. */
export const serviceUuidOfAsd = (asdId: string): string => idFor(asdId, 'service');

export function serviceOfAsd(asd: AsdModel, metadata: Fields): Service {
  const vnf = {
    uuid: textOf(metadata.UUID) || asd.descriptorId,
    invariantUuid: textOf(metadata.invariantUUID) || asd.invariantId,
    name: textOf(metadata.name) || asd.applicationName,
  };
  return serviceAround(vnf, asd.infoDescription ?? '', inputsOf(asd), { modules: [], asd });
}

export function serviceOfChart(chart: ChartModel, contentDigest: string): Service {
  const { name } = chart;
  const vnf = { name, uuid: idFor(name, 'chart', contentDigest), invariantUuid: idFor(name, 'chart') };
  const module = {
    uuid: idFor(vnf.uuid, 'module'),
    invariantUuid: idFor(vnf.invariantUuid, 'module'),
    customizationUuid: idFor(vnf.uuid, 'module', 'customization'),
    name: `${name}..${name}..module-0`,
    version: '1.0',
    label: name,
    isBase: true,
    initialCount: 1,
    maxCount: 1,
    hasVolumeGroup: false,
    chart,
  };
  const inputs = Object.fromEntries(
    Object.entries(chart.valueTypes ?? {}).map(([path, type]) => [path, { type, required: false }]),
  );
  return serviceAround(vnf, `The Helm chart ${name} ${chart.version}`, inputs, { modules: [module] });
}

/** Each lifecycle parameter is an input. One that several items declare is named `item:parameter`. */
function inputsOf({ items }: AsdModel): Record<string, ServiceInput> {
  return Object.fromEntries(
    items.flatMap(({ name, lifecycleParameters }) =>
      lifecycleParameters.map((key) => {
        const isShared = items.filter((item) => item.lifecycleParameters.includes(key)).length > 1;
        const input = { type: 'string', required: true, description: `A lifecycle parameter of ${name}` };
        return [isShared ? `${name}:${key}` : key, input];
      }),
    ),
  );
}

function serviceAround(
  vnf: ModelIdentity,
  description: string,
  inputs: Service['inputs'],
  content: Pick<ResourceModel, 'modules' | 'asd'>,
): Service {
  const resource: ResourceModel = {
    ...vnf,
    ...content,
    instanceName: vnf.name,
    kind: 'vnf',
    type: 'VF',
    version: '1.0',
    customizationUuid: idFor(vnf.uuid, 'customization'),
    category: 'Generic',
    subcategory: 'Network Elements',
    properties: {},
    requires: [],
  };
  return {
    uuid: serviceUuidOfAsd(vnf.uuid),
    invariantUuid: idFor(vnf.invariantUuid, 'service', 'invariant'),
    name: vnf.name,
    description,
    category: 'Network Service',
    instantiationType: 'Macro',
    serviceType: '',
    serviceRole: '',
    inputs: { ...inputs, ...PLACEMENT },
    resources: [resource],
  };
}
