import { isDeepStrictEqual } from 'node:util';
import {
  asBoolean,
  asList,
  asNumber,
  asText,
  type Fields,
  isRecord,
  own,
  parseJson,
  toText,
} from '@trunkline/runtime';
import type { ServiceInput } from '@trunkline/tosca';
import { RE2JS } from 're2js';

type JsonType = 'string' | 'integer' | 'number' | 'boolean' | 'array' | 'object';

/** The part of JSON Schema that a TOSCA input needs. Without a type, anything goes. */
export interface InputSchema {
  type?: JsonType;
  description?: string;
  default?: unknown;
  items?: InputSchema;
  additionalProperties?: InputSchema;
  enum?: unknown[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minLength?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  pattern?: string;
}

const JSON_TYPES: Record<string, JsonType> = {
  integer: 'integer',
  float: 'number',
  boolean: 'boolean',
  list: 'array',
  range: 'array',
  map: 'object',
};

/** A data type has a dotted name. SDC's `json` holds a list as often as an object. */
function typeOf(toscaType: string): JsonType | undefined {
  if (toscaType === 'json') return undefined;
  return own(JSON_TYPES, toscaType) ?? (/datatypes\./.test(toscaType) ? 'object' : 'string');
}

export const isMandatory = (input: ServiceInput): boolean => input.required && input.default === undefined;

export function schemaOf({
  type: toscaType,
  description,
  default: fallback,
  entryType,
  constraints = {},
}: ServiceInput): InputSchema {
  const type = typeOf(toscaType);
  const entries = entryType ? { type: typeOf(entryType) } : undefined;
  const [low, high] = asList(constraints.in_range).map(asNumber);
  const [shortest, longest] = [constraints.min_length, constraints.max_length].map((bound) =>
    asNumber(bound ?? constraints.length),
  );
  const allowed = constraints.valid_values ?? constraints.equal;
  const pattern = asText(constraints.pattern);
  return {
    type,
    description,
    default: fallback,
    enum: allowed === undefined ? undefined : asList(allowed),
    minimum: asNumber(constraints.greater_or_equal) ?? low,
    maximum: asNumber(constraints.less_or_equal) ?? high,
    exclusiveMinimum: asNumber(constraints.greater_than),
    exclusiveMaximum: asNumber(constraints.less_than),
    ...(type === 'array' && { items: entries ?? {}, minItems: shortest, maxItems: longest }),
    ...(type === 'object' && { additionalProperties: entries }),
    ...(type === 'string' && {
      minLength: shortest,
      maxLength: longest,
      pattern: pattern && `^(?:${pattern})$`,
    }),
  };
}

function fromJson(value: unknown): unknown {
  try {
    return typeof value === 'string' ? parseJson(value) : value;
  } catch {
    return undefined;
  }
}

/** Each reads a value of its type, also from the text that spells one. */
const READERS: Record<JsonType, [noun: string, read: (value: unknown) => unknown]> = {
  string: ['text', asText],
  integer: ['a whole number', (value) => (Number.isInteger(asNumber(value)) ? asNumber(value) : undefined)],
  number: ['a number', asNumber],
  boolean: ['true or false', asBoolean],
  array: ['a list', (value) => [fromJson(value)].find(Array.isArray)],
  object: ['an object', (value) => [fromJson(value)].find(isRecord)],
};

/** What is wrong with a value, as the rest of a sentence about it. */
export function faultIn(given: unknown, schema: InputSchema): string | undefined {
  if (!schema.type) return undefined;
  const [noun, read] = READERS[schema.type];
  const value = read(given);
  if (value === undefined) return `must be ${noun}`;
  if (schema.enum && !schema.enum.some((allowed) => isDeepStrictEqual(read(allowed), value)))
    return `must be one of ${schema.enum.map(toText).join(', ')}`;
  if (typeof value === 'number') return faultInNumber(value, schema);
  if (typeof value === 'string')
    return (
      faultInLength(value.length, 'characters', schema.minLength, schema.maxLength) ??
      faultInText(value, schema)
    );
  if (typeof value === 'boolean') return undefined;
  const entries = Object.entries(value as Fields);
  for (const [key, entry] of entries) {
    const fault = faultIn(entry, schema.items ?? schema.additionalProperties ?? {});
    if (fault) return `has the entry ${key}, which ${fault}`;
  }
  return faultInLength(entries.length, 'entries', schema.minItems, schema.maxItems);
}

function faultInNumber(value: number, schema: InputSchema): string | undefined {
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
  } = schema;
  if (value < minimum) return `must be at least ${minimum}`;
  if (value > maximum) return `must be at most ${maximum}`;
  if (value <= exclusiveMinimum) return `must be more than ${exclusiveMinimum}`;
  return value >= exclusiveMaximum ? `must be less than ${exclusiveMaximum}` : undefined;
}

function faultInLength(length: number, unit: string, min = 0, max = Infinity): string | undefined {
  if (length < min) return `must have at least ${min} ${unit}`;
  return length > max ? `must have at most ${max} ${unit}` : undefined;
}

function faultInText(text: string, { pattern }: InputSchema): string | undefined {
  try {
    return !pattern || RE2JS.matches(pattern, text) ? undefined : `must match ${pattern}`;
  } catch {
    // A pattern that needs backtracking is left to whoever takes the value.
    return undefined;
  }
}
