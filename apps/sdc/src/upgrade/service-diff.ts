import { isDeepStrictEqual } from 'node:util';
import { digestOf } from '@trunkline/archive';
import type { Fields } from '@trunkline/runtime';
import type { ChartModel, ResourceModel, ServicePackage } from '@trunkline/tosca';

export interface Upgrade {
  from: ResourceModel;
  to: ResourceModel;
  /** What differs, such as `module base` or `property image`. */
  changes: string[];
}

export interface ServiceDiff {
  /** Why an instance of the one version cannot become one of the other. */
  refusals: string[];
  upgrades: Upgrade[];
  unchanged: string[];
}

const listed = (names: string[]): string => names.toSorted().join(', ') || 'nothing';

export function diffServices(before: ServicePackage, after: ServicePackage): ServiceDiff {
  const diff: ServiceDiff = { refusals: [], upgrades: [], unchanged: [] };
  if (before.model.invariantUuid !== after.model.invariantUuid)
    return { ...diff, refusals: ['they are not versions of one service'] };

  const added = new Map(after.model.resources.map((resource) => [resource.instanceName, resource]));
  for (const from of before.model.resources) {
    const name = from.instanceName;
    const to = added.get(name);
    added.delete(name);
    if (!to) diff.refusals.push(`the instance ${name} is gone or renamed`);
    else if (from.invariantUuid !== to.invariantUuid || from.type !== to.type)
      diff.refusals.push(
        `${name} was the ${from.type} ${from.name} and is now another resource, the ${to.type} ${to.name}`,
      );
    else if (listed(from.requires) !== listed(to.requires))
      diff.refusals.push(
        `${name} depended on ${listed(from.requires)} and now depends on ${listed(to.requires)}`,
      );
    else {
      const [old, fresh] = [partsOf(from, before), partsOf(to, after)];
      const changes = Object.keys({ ...old, ...fresh }).filter(
        (part) => !isDeepStrictEqual(old[part], fresh[part]),
      );
      if (changes.length > 0) diff.upgrades.push({ from, to, changes });
      else diff.unchanged.push(name);
    }
  }
  for (const name of added.keys()) diff.refusals.push(`the instance ${name} is new`);
  return diff;
}

/** The nodes of a hand-written service get new UUIDs with every edit of it, so only their content is compared. */
function partsOf(resource: ResourceModel, { charts, nodes }: ServicePackage): Fields {
  const { uuid, version, instanceName, properties, heat, modules, asd } = resource;
  const isHandWritten = /^trunkline\.nodes\.(Vnf|Pnf|Network)$/.test(String(nodes[instanceName]?.type));
  const contentOf = (chart?: ChartModel): string | undefined => {
    const files = chart && charts.get(chart.file);
    return files && digestOf(files);
  };
  return {
    version: isHandWritten ? version : [uuid, version],
    template: heat,
    descriptor: asd && {
      ...asd,
      items: asd.items.map((item) => ({ ...item, chart: contentOf(item.chart) })),
    },
    ...Object.fromEntries(Object.entries(properties).map(([name, value]) => [`property ${name}`, value])),
    ...Object.fromEntries(
      modules.map((module) => [
        `module ${module.label}`,
        [module.heat, module.volumeHeat, contentOf(module.chart), module.initialCount, module.maxCount],
      ]),
    ),
  };
}
