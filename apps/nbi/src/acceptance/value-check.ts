import type { Fields } from '@trunkline/runtime';
import { isMacro, type ServiceModel } from '@trunkline/tosca';
import { faultIn, isMandatory, schemaOf } from '../catalog/input-schema';
import { messages } from '../orders/messages';
import type { Message, Order } from '../orders/order';
import { cloudIn } from './cloud-choice';

/** The values for which the model has neither an input nor a property nor a template parameter. */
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
    Object.entries(values).filter(([name]) => !known.some((names) => Object.hasOwn(names, name))),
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
