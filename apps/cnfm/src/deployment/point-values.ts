import { isIP } from 'node:net';
import { asList, DomainError, toText } from '@trunkline/runtime';
import { type AsdModel, type DeploymentItem, parseValuePath } from '@trunkline/tosca';
import type { PointValues } from '../instances/instance';
import type { PointInput } from '../instances/instance.dto';

const FIELDS = ['loadbalancerIP', 'externalIPs', 'nadNames', 'nadNamespace'] as const;

export function readPoint(input: PointInput): PointValues {
  const { extCpdId, loadbalanceIP, loadbalancerIP = loadbalanceIP, nadNamespace } = input;
  const [externalIPs, nadNames] = [input.externalIPs, input.nadNames].map((list) =>
    list === undefined ? undefined : asList(list).map(toText),
  );
  const bad = [loadbalancerIP ?? [], externalIPs ?? []].flat().find((address) => address && !isIP(address));
  if (bad) throw new DomainError('invalid', `extCpdId ${extCpdId}: ${bad} is not an IP address`);
  const point = { extCpdId, loadbalancerIP, externalIPs, nadNames, nadNamespace };
  // Without its absent fields, so that it can be laid over an earlier one.
  return JSON.parse(JSON.stringify(point)) as PointValues;
}

/** The chart values that the ASD maps the connection points' addresses and networks to. */
export function valuesOfPoints(
  asd: AsdModel,
  points: PointValues[],
): { item: DeploymentItem; path: string; value: unknown }[] {
  return points.flatMap((point) => {
    const refuse = (problem: string): never => {
      throw new DomainError('invalid', `extCpdId ${point.extCpdId}: ${problem}`);
    };
    const { mappings } =
      asd.externalPoints.find(({ id }) => id === point.extCpdId) ??
      refuse(`the ASD has only ${asd.externalPoints.map(({ id }) => id).join(', ') || 'no such points'}`);
    return FIELDS.flatMap((field) => {
      const given = [point[field] ?? []].flat().filter(Boolean);
      const targets = mappings[field];
      if (given.length === 0) return [];
      if (targets.length === 0) refuse(`the ASD maps its ${field} to no chart value`);
      if (targets.length > 1 && given.length > targets.length)
        refuse(`the ASD has a place for ${targets.length} ${field}, not ${given.length}`);
      // Several targets take one value each. A single one takes them all, and external addresses are always a list.
      const values = targets.length === 1 && (field === 'externalIPs' || given.length > 1) ? [given] : given;
      return values.flatMap((value, index) => {
        const target = targets[index] ?? '';
        const [, chart, path = target] = /^([^:]+):(.+)$/.exec(target) ?? [];
        const items = asd.items.filter((item) =>
          chart === undefined ? hasValue(item, path) : item.chart?.name === chart || item.name === chart,
        );
        if (items.length === 0)
          refuse(`the ASD maps its ${field} to "${target}", which none of its charts has`);
        return items.map((item) => ({ item, path, value }));
      });
    });
  });
}

export const hasValue = ({ chart }: DeploymentItem, path: string): boolean => {
  const [key] = parseValuePath(path);
  return key === 'global' || (chart?.valueKeys.includes(String(key)) ?? false);
};
