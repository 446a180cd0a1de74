import { asRecord, asText, type Fields, isRecord } from '@trunkline/runtime';
import { refusal } from '../errors';
import { ignoringSeparators, realValue } from '../policies/policy';

export const MAX_NAME_LENGTH = 255;
const MAX_ELEMENTS = 1000;

/** One wish for a name. */
export interface Element {
  key: string;
  resourceName: string;
  policyName: string | undefined;
  /** Empty if not given, which only a caller-chosen name may be. */
  type: string;
  chosen: string | undefined;
  fields: Fields;
}

/** A field by its exact name, else ignoring case, else also ignoring dashes and underscores. */
export function fieldOf(fields: Fields, name: string): unknown {
  if (Object.hasOwn(fields, name)) return fields[name];
  const keys = Object.keys(fields);
  const key =
    keys.find((candidate) => candidate.toUpperCase() === name.toUpperCase()) ??
    keys.find((candidate) => ignoringSeparators(candidate) === ignoringSeparators(name));
  return key === undefined ? undefined : fields[key];
}

export function readElements(body: unknown): Element[] {
  const list = fieldOf(asRecord(body), 'elements');
  const elements: unknown[] = isRecord(list) ? [list] : Array.isArray(list) ? list : [];
  if (elements.length === 0 || elements.length > MAX_ELEMENTS) {
    throw refusal(`The request needs a list "elements" with 1 to ${MAX_ELEMENTS} entries`);
  }
  return elements.map(asRecord).map((fields, index) => {
    const text = (name: string, read = realValue): string | undefined => {
      const value = read(fieldOf(fields, name))?.trim() || undefined;
      if (value && Buffer.byteLength(value) > MAX_NAME_LENGTH) {
        throw refusal(`elements[${index}].${name} is longer than ${MAX_NAME_LENGTH} bytes`);
      }
      return value;
    };
    const key = text('external-key');
    if (!key) throw refusal(`External Key is required: elements[${index}] has no external-key`);
    const chosen = text('resource-value');
    const resourceName = text('resource-name', asText) ?? '';
    const type = text('naming-type') ?? (chosen ? resourceName : '');
    return { key, resourceName, policyName: text('policy-instance-name'), type, chosen, fields };
  });
}
