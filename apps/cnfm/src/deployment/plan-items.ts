import { randomUUID } from 'node:crypto';
import { releaseNameFor } from '@trunkline/kubernetes';
import { DomainError, type Fields, own } from '@trunkline/runtime';
import { type DeploymentItem, nestValues, parseValuePath, valuePathKey } from '@trunkline/tosca';
import type { DeployedItem, Deployment, Descriptor } from '../instances/instance';
import type { InstantiateAsRequest, ItemInput } from '../instances/instance.dto';
import { hasValue, readPoint, valuesOfPoints } from './point-values';

export type Contents = Pick<Deployment, 'descriptor' | 'items' | 'points' | 'sharedValues'>;

/** The `additionalParams` that CNFM reads itself. */
// prettier-ignore
const RESERVED = new Set([
  'cloudOwner', 'cloudRegion', 'tenantId', 'targetCluster', 'clusterName', 'namespace', 'resourceId',
  'serviceInstanceId', 'serviceInstanceName', 'serviceModelId', 'rollbackOnFailure',
]);

const refusal = (text: string): DomainError => new DomainError('invalid', text);

/** Later values win, however each spells its path. A null takes an earlier value back. */
function merged(...layers: (Fields | undefined)[]): Fields {
  const byPath = new Map<string, [string, unknown]>();
  for (const [path, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    const wasGiven = byPath.delete(valuePathKey(path));
    if (value !== null || !wasGiven) byPath.set(valuePathKey(path), [path, value]);
  }
  return Object.fromEntries(byPath.values());
}

/** Works out each item's release and values. An update gives only what differs from `present`. */
export function planItems(
  instanceName: string,
  descriptor: Descriptor,
  request: InstantiateAsRequest,
  present?: Contents,
): Contents {
  const given = Map.groupBy(request.deploymentItems ?? [], (input) => itemFor(descriptor, input));
  const points = new Map(
    present?.points
      .filter(({ extCpdId }) => descriptor.externalPoints.some(({ id }) => id === extCpdId))
      .map((point) => [point.extCpdId, point]),
  );
  for (const point of (request.asdExtCpdInputParams ?? []).map(readPoint))
    points.set(point.extCpdId, { ...points.get(point.extCpdId), ...point });
  const mapped = valuesOfPoints(descriptor, [...points.values()]);
  const additional = Object.entries(request.additionalParams ?? {}).filter(([name]) => !RESERVED.has(name));
  const sharedValues = merged(present?.sharedValues, Object.fromEntries(additional));

  const items = descriptor.items.map((item): DeployedItem => {
    const chart = own(descriptor.charts, item.id);
    if (!chart) throw refusal(`The deployment item ${item.name} has no Helm chart in the package`);
    const before = present?.items.find(({ id }) => id === item.id);
    const inputs = given.get(item) ?? [];
    const parameters = merged(
      before?.parameters,
      ...inputs.map((input) => input.lifecycleParameterKeyValues),
    );
    const values = nestValues([
      ...Object.entries(sharedValues).filter(([path]) => hasValue(item, path)),
      ...Object.entries(parameters),
      ...mapped.filter((each) => each.item === item).map(({ path, value }) => [path, value] as const),
    ]);
    const missing = item.lifecycleParameters.filter((path) => valueAt(values, path) === undefined);
    if (missing.length > 0)
      throw refusal(
        `Lifecycle parameter error, parameter missing: ${missing.join(', ')} (deployment item ${item.id})`,
      );
    return {
      id: item.id,
      name: item.name,
      releaseName: before?.releaseName ?? releaseNameFor(`${instanceName}-${item.name}-${item.id}`),
      moduleId: before?.moduleId ?? randomUUID(),
      chart,
      parameters,
      values,
    };
  });
  return { descriptor, items, points: [...points.values()], sharedValues };
}

function itemFor(
  { items }: Descriptor,
  { deploymentItemId, deploymentItemsId = deploymentItemId }: ItemInput,
): DeploymentItem {
  const item =
    items.find(({ id }) => id === deploymentItemsId) ?? items.find(({ name }) => name === deploymentItemsId);
  if (item) return item;
  throw refusal(
    `deploymentItemsId must be one of ${items.map(({ id }) => id).join(', ')}, not ${deploymentItemsId ?? 'absent'}`,
  );
}

const valueAt = (values: Fields, path: string): unknown =>
  parseValuePath(path).reduce<unknown>((value, step) => own((value ?? {}) as Fields, String(step)), values);
