import type { Fields } from '@trunkline/runtime';
import { chartHasValue, isMacro, type ResourceModel, type ServiceModel } from '@trunkline/tosca';
import { faultIn, isMandatory, schemaOf } from '../catalog/input-schema';
import { messages } from '../orders/messages';
import type { Message, Order } from '../orders/order';
import { cloudIn } from './cloud-choice';

function isForChart({ modules, asd }: ResourceModel, name: string): boolean {
  const charts = [...modules, ...(asd?.items ?? [])].flatMap(({ chart }) => chart ?? []);
  return (
    charts.some((chart) => name.startsWith('k8s-rb-') || chartHasValue(chart, name)) ||
    (asd?.items ?? []).some(
      (item) =>
        name.startsWith(`${item.name}:`) && chartHasValue(item.chart, name.slice(item.name.length + 1)),
    )
  );
}

/** The values for which the model has no input, property, template parameter or chart value. */
export function unknownAmong(values: Fields, model: ServiceModel | undefined): Fields {
  const resources = model?.resources ?? [];
  const templates = resources.flatMap(({ heat, modules }) => [
    heat,
    ...modules.flatMap((module) => [module.heat, module.volumeHeat]),
  ]);
  const known = [
    model?.inputs ?? {},
    ...resources.map(({ properties }) => properties),
    ...templates.map((heat) => heat?.parameters ?? {}),
  ];
  return Object.fromEntries(
    Object.entries(values).filter(
      ([name]) =>
        !known.some((names) => Object.hasOwn(names, name)) &&
        !resources.some((each) => isForChart(each, name)),
    ),
  );
}

/** ONAP's clients count on their values going through unchecked, so they get a remark where others get an error. */
export function checkValues({ dialect }: Order, values: Fields, model: ServiceModel | undefined): Message[] {
  const unknown = unknownAmong(values, model);
  const { names: forCloud } = cloudIn(unknown);
  const unused = Object.keys(unknown).filter((name) => !forCloud.includes(name));
  if (dialect !== 'standard')
    return model && isMacro(model) && unused.length > 0 ? [messages.unusedCharacteristics(unused)] : [];

  const found: Message[] =
    unused.length > 0 ? [{ ...messages.unusedCharacteristics(unused), severity: 'error' }] : [];
  for (const [name, input] of Object.entries(model?.inputs ?? {})) {
    const fault = Object.hasOwn(values, name)
      ? faultIn(values[name], schemaOf(input))
      : isMandatory(input) && 'is required';
    if (fault) found.push(messages.badCharacteristic(name, fault));
  }
  return found;
}
