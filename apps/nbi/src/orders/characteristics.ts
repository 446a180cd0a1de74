import { asRecord, type Fields, isRecord, parseJson, toText } from '@trunkline/runtime';
import type { ServiceModel } from '@trunkline/tosca';
import type { Characteristic, OrderItem } from './order';

/** The object that a characteristic of type `object` holds, directly or as JSON text. */
export function objectIn({ value }: Characteristic): Fields | undefined {
  try {
    const object = typeof value === 'string' ? parseJson(value) : value;
    return isRecord(object) ? object : undefined;
  } catch {
    return undefined;
  }
}

export const isObjectType = ({ valueType }: Characteristic): boolean => valueType?.toLowerCase() === 'object';

/** The values by name. One of type `object` stands for its own entries, unless the model has an input of its name. */
export function valuesOf(characteristics: Characteristic[], model: ServiceModel | undefined): Fields {
  const entries = characteristics.flatMap((characteristic): [string, unknown][] =>
    isObjectType(characteristic) && !Object.hasOwn(model?.inputs ?? {}, characteristic.name)
      ? Object.entries(asRecord(objectIn(characteristic)))
      : [[characteristic.name, characteristic.value]],
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined));
}

export const asTexts = (values: Fields): Record<string, string> =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, toText(value)]));

/** An item's own characteristics, after those that the service keeps from earlier orders. */
export function characteristicsOf({ service, plan }: OrderItem): Characteristic[] {
  const given = new Set(service.characteristics.map(({ name }) => name));
  const kept = plan?.origin?.characteristics.filter(({ name }) => !given.has(name)) ?? [];
  return [...kept, ...service.characteristics];
}
