import { ApiProperty } from '@nestjs/swagger';
import { IsDefined, ValidateBy, ValidateNested } from 'class-validator';
import { DomainError } from '../errors';
import { asBoolean, asInstant, asList, asNumber, asText, type Fields, isRecord, own } from './shapes';

export type InputClass<Input extends object = object> = new () => Input;
type Budget = { objects: number };
type Coercion = (value: unknown, budget: Budget) => unknown;

/** Validating holds up the process, and a megabyte can hold a third of a million objects. */
const MAX_OBJECTS = 10_000;

interface FieldOptions {
  /** `true`, or the message for a missing value. */
  required?: boolean | string;
  description?: string;
}

const coercions = new Map<unknown, Map<string, Coercion>>();
/** Beside the instance, not in it: a caller's key such as `constructor` would mislead the validator. */
const sources = new WeakMap<object, Fields>();

/** The fields that a class declares or inherits. */
function fieldsOf(type: unknown): Map<string, Coercion> {
  if (typeof type !== 'function') return new Map();
  const fields = coercions.get(type) ?? new Map(fieldsOf(Object.getPrototypeOf(type)));
  coercions.set(type, fields);
  return fields;
}

/** Copies the declared fields of a class from raw input. Unknown fields and explicit nulls fall away. */
export function coerce(type: InputClass, raw: unknown, budget: Budget = { objects: MAX_OBJECTS }): unknown {
  if (--budget.objects < 0)
    throw new DomainError('tooLarge', `The request holds more than ${MAX_OBJECTS} objects`);
  if (!isRecord(raw)) return raw;
  const instance = new type() as Record<string, unknown>;
  for (const [name, convert] of fieldsOf(type)) {
    const value = own(raw, name);
    if (value !== undefined && value !== null) instance[name] = convert(value, budget);
  }
  sources.set(instance, raw);
  return instance;
}

/** Checked input as plain data, together with the fields that its classes do not declare. */
export function withExtensions(input: object): Fields {
  const declared = fieldsOf(input.constructor);
  const plain = (value: unknown): unknown =>
    Array.isArray(value)
      ? value.map(plain)
      : isRecord(value) && sources.has(value)
        ? withExtensions(value)
        : value;
  const entries = Object.entries(sources.get(input) ?? {}).map(([name, value]): [string, unknown] => [
    name,
    declared.has(name) ? plain((input as Fields)[name]) : value,
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== null));
}

const rule = (name: string, message: string, test: (value: unknown) => boolean): PropertyDecorator =>
  ValidateBy({ name, validator: { validate: test, defaultMessage: () => message } });

/** One decorator says how a field is coerced, how it is validated and how it is documented. */
function field(
  { required = false, description }: FieldOptions,
  schema: object,
  convert: Coercion,
  ...rules: PropertyDecorator[]
): PropertyDecorator {
  const message = typeof required === 'string' ? required : 'is required';
  const decorators = [
    ApiProperty({ ...schema, required: Boolean(required), description }),
    ...(required ? [IsDefined({ message })] : []),
    ...rules,
  ];
  return (target, name) => {
    fieldsOf(target.constructor).set(String(name), convert);
    for (const decorate of decorators) decorate(target, name);
  };
}

export function TextField(options: FieldOptions & { maxLength?: number } = {}): PropertyDecorator {
  const { required, maxLength = 4000 } = options;
  const blank = typeof required === 'string' ? required.replace(/null$/, 'empty') : 'must not be empty';
  const whenText = (test: (text: string) => boolean) => (value: unknown) =>
    typeof value !== 'string' || test(value);
  return field(
    options,
    { type: String, maxLength },
    (value) => asText(value) ?? value,
    rule('text', 'must be text', (value) => typeof value === 'string'),
    rule(
      'filled',
      blank,
      whenText((text) => !required || text.trim() !== ''),
    ),
    rule(
      'length',
      `must be at most ${maxLength} characters`,
      whenText((text) => text.length <= maxLength),
    ),
  );
}

/** One of a few words, in any case. `aliases` maps other spellings onto them. */
export function ChoiceField(
  choices: readonly string[],
  options: FieldOptions & { aliases?: Record<string, string> } = {},
): PropertyDecorator {
  const convert = (value: unknown): unknown => {
    const text = asText(value)?.trim().toLowerCase() ?? '';
    return (
      choices.find((choice) => choice.toLowerCase() === text) ?? own(options.aliases ?? {}, text) ?? value
    );
  };
  const known = (value: unknown): boolean => choices.some((choice) => choice === value);
  return field(
    options,
    { type: String, enum: choices },
    convert,
    rule('choice', `must be one of ${choices.join(', ')}`, known),
  );
}

export function BooleanField(options: FieldOptions = {}): PropertyDecorator {
  const check = rule('boolean', 'must be true or false', (value) => typeof value === 'boolean');
  return field(options, { type: Boolean }, (value) => asBoolean(value) ?? value, check);
}

export function IntegerField(options: FieldOptions & { min?: number } = {}): PropertyDecorator {
  const { min = 0 } = options;
  const max = 2 ** 31 - 1;
  const inRange = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  const check = rule('integer', `must be a whole number from ${min} to ${max}`, inRange);
  return field(
    options,
    { type: 'integer', minimum: min, maximum: max },
    (value) => asNumber(value) ?? value,
    check,
  );
}

export function InstantField(options: FieldOptions = {}): PropertyDecorator {
  const check = rule('instant', 'must be an ISO 8601 date', (value) => typeof value === 'string');
  const convert = (value: unknown): unknown => (value === '' ? undefined : (asInstant(value) ?? false));
  return field(options, { type: String, format: 'date-time' }, convert, check);
}

export function ObjectField(type: InputClass, options: FieldOptions = {}): PropertyDecorator {
  const check = rule('object', 'must be an object', isRecord);
  return field(
    options,
    { type: () => type },
    (value, budget) => coerce(type, value, budget),
    check,
    ValidateNested(),
  );
}

export function ListField(
  type: InputClass,
  options: FieldOptions & { maxItems?: number } = {},
): PropertyDecorator {
  const { required, maxItems = 1000 } = options;
  return field(
    options,
    { type: () => [type], maxItems },
    (value, budget) => asList(value).flatMap((item) => (item === null ? [] : [coerce(type, item, budget)])),
    rule('objects', 'must be a list of objects', (value) => asList(value).every(isRecord)),
    rule('filled', 'must not be empty', (value) => !required || asList(value).length > 0),
    rule('size', `must have at most ${maxItems} entries`, (value) => asList(value).length <= maxItems),
    ValidateNested(),
  );
}

/** An object whose keys the caller chooses. */
export function MapField(options: FieldOptions = {}): PropertyDecorator {
  return field(options, { type: Object }, (value) => value, rule('map', 'must be an object', isRecord));
}

/** Any JSON value, which its reader interprets. */
export function FreeField(options: FieldOptions = {}): PropertyDecorator {
  return field(options, { type: Object }, (value) => value);
}
