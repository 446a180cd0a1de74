import { asRecord, type Fields, isRecord, parseJson, toText } from '@trunkline/runtime';
import type { Characteristic } from './order';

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

/** The order's values as text. A characteristic of type `object` stands for its own entries. */
export function valuesOf(characteristics: Characteristic[]): Record<string, string> {
  const entries = characteristics.flatMap((characteristic): [string, unknown][] =>
    isObjectType(characteristic)
      ? Object.entries(asRecord(objectIn(characteristic)))
      : [[characteristic.name, characteristic.value]],
  );
  return Object.fromEntries(
    entries.flatMap(([name, value]) =>
      value === null || value === undefined ? [] : [[name, toText(value)]],
    ),
  );
}
