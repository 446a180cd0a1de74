import { isDeepStrictEqual } from 'node:util';
import { asList, type Fields, own } from '@trunkline/runtime';
import { type AsdModel, chartHasValue, type ChartModel, typedValue } from '@trunkline/tosca';
import { type ValueSources, valuesFor } from '../cloud/heat-parameters';

/** What a request gives for CNFM to read, beside chart values. */
export const CNF_FIELDS = ['deploymentItems', 'asdExtCpdInputParams'];

const isForSo = (name: string): boolean =>
  name.startsWith('k8s-rb-') || name === 'skip_post_instantiation_configuration' || CNF_FIELDS.includes(name);

const plain = (path: string): string => path.replace(/^\$?\.Values\./, '');

function typed(chart: ChartModel | undefined, entries: [string, unknown][]): Fields {
  return Object.fromEntries(
    entries
      .filter(([, value]) => value !== undefined)
      .map(([path, value]) => [path, typedValue(value, own(chart?.valueTypes ?? {}, plain(path)))]),
  );
}

/**
 * A module's values by path: those that follow from the model alone, and those that the request gives. An upgrade
 * replaces the first kind and keeps the second. A plain name that the chart lacks is meant for something else,
 * unless it was given for this very module or its VNF.
 */
export function valuesForChart(
  chart: ChartModel,
  sources: ValueSources,
): { defaults: Fields; given: Fields } {
  const { model, serviceValues, ownValues } = sources;
  const select = (values: Fields): [string, unknown][] =>
    Object.entries(values).filter(
      ([name]) =>
        !isForSo(name) &&
        (chartHasValue(chart, name) || name.includes('.') || Object.hasOwn(ownValues, name)),
    );
  const unasked = { serviceValues: {}, ownValues: {} };
  const inputs = Object.entries(model.inputs).map(
    ([name, input]) => [name, { ...input, default: undefined }] as const,
  );
  const bare = { ...sources, model: { ...model, inputs: Object.fromEntries(inputs) } };
  const fixed = valuesFor({ ...bare, ...unasked });
  const given = select(valuesFor(bare)).filter(
    ([name, value]) =>
      !isDeepStrictEqual(value, own(fixed, name)) || Object.hasOwn({ ...serviceValues, ...ownValues }, name),
  );
  return {
    defaults: typed(chart, select(valuesFor({ ...sources, ...unasked }))),
    given: typed(chart, given),
  };
}

/** CNFM's request: each value goes to the items whose charts have it, or to the one that `item:path` names. */
export function requestForAsd({ items }: AsdModel, values: Fields): Fields {
  const [listed, points] = CNF_FIELDS.map((name) => asList(typedValue(own(values, name), 'list')));
  const derived = items.map(({ id, name: item, chart, lifecycleParameters }) => {
    const entries = Object.entries(values).filter(([name]) => !isForSo(name));
    const declared = lifecycleParameters.map(plain);
    const shared = entries.filter(
      ([name]) => !name.includes(':') && (declared.includes(plain(name)) || chartHasValue(chart, name)),
    );
    const addressed = entries.flatMap(([name, value]): [string, unknown][] =>
      name.startsWith(`${item}:`) ? [[name.slice(item.length + 1), value]] : [],
    );
    return { deploymentItemsId: id, lifecycleParameterKeyValues: typed(chart, [...shared, ...addressed]) };
  });
  return { deploymentItems: [...derived, ...(listed ?? [])], asdExtCpdInputParams: points };
}
