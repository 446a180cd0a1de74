import { type ExactNumber, isExact, type Json, numberFrom, scalarText } from '../data/json-text';
import { excerpt } from '../errors';
import type { SchemaNode } from '../schema/schema';
import { splitName, wordsOf } from '../syntax/statement';
import { canonicalInstancePath } from './instance-identifier';
import { fromScaled, toScaled, within } from './numbers';
import { ANY_STRING, type Bounds, type NumberType, type StringType, type Type } from './type';

/** A value in canonical form. Identities are `module:name`, and `[null]` is the value of type empty. */
export type Scalar = string | number | boolean | ExactNumber | [null];

export interface Notation {
  /**
   * `rfc7951` wants each type in its own JSON form, `lax` takes any scalar that reads right, `text` is for XML and
   * paths, and `module` for defaults, whose integers may be hexadecimal or octal.
   */
  form: 'rfc7951' | 'lax' | 'text' | 'module';
  /** The module behind a prefix, or behind none. Without it, prefixes are module names. */
  moduleOf?: (prefix: string | undefined) => string | undefined;
}

export const LAX: Notation = { form: 'lax' };
export const TEXT: Notation = { form: 'text' };

/** Why a value does not fit. Not an Error: a union makes one for each member that it tries. */
export class Refusal {
  constructor(readonly reason: string) {}
}

const ILLEGAL_CHARACTER = /[^\t\n\r\x20-\uFFFD]/;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;

export const isEmptyValue = (value: Json): value is [null] =>
  Array.isArray(value) && value.length === 1 && value[0] === null;

/** Checks a value for a leaf or leaf-list, and puts it in canonical form. */
export function readValue(
  leaf: SchemaNode,
  value: Json,
  notation: Notation,
  type = leaf.type,
): Scalar | Refusal {
  if (type.kind === 'union') return readUnion(leaf, value, notation, type.members);
  if (type.kind === 'leafref' && type.target) return readValue(leaf, value, notation, type.target);
  if (notation.form === 'rfc7951' && !hasJsonForm(type, value))
    return new Refusal(`is not the JSON form that RFC 7951 gives ${nameOf(type)}`);
  if (type.kind === 'empty')
    return value === null || value === '' || isEmptyValue(value) ? [null] : new Refusal('is not empty');
  if (type.kind === 'number' && typeof value === 'number' && type.fractionDigits === 0)
    return within(type.range, value) ? value : outside('range', type.range);
  const text = scalarText(value);
  if (text === undefined) return new Refusal(`is not a single ${nameOf(type)} value`);
  switch (type.kind) {
    case 'number':
      return readNumber(type, text.trim(), notation, isExact(value));
    case 'string':
      return readString(type, text);
    case 'binary':
      return readBinary(type.length, notation.form === 'rfc7951' ? text : text.replace(/\s+/g, ''));
    case 'boolean':
      return /^\s*(true|false)\s*$/.test(text) ? text.includes('t') : new Refusal('is not true or false');
    case 'enumeration':
      if (type.names.has(text)) return text;
      return notation.form !== 'rfc7951' && type.names.has(text.trim()) ? text.trim() : notAmong(type.names);
    case 'bits':
      return readBits(type.names, wordsOf(text));
    case 'identityref':
      return readIdentity(leaf, type.bases, text.trim(), notation);
    case 'instance-identifier':
      return (
        canonicalInstancePath(leaf.schema, text, notation) ?? new Refusal('is not the path of a data node')
      );
    case 'leafref':
      // Its path leads nowhere, so nothing is known of the type.
      return readString(ANY_STRING, text);
  }
}

/** The types that a canonical value may have, in order, with unions and leafrefs seen through. */
export function* typesOf(leaf: SchemaNode, value: Json, type = leaf.type): Generator<Type> {
  if (type.kind === 'leafref' && type.target) yield* typesOf(leaf, value, type.target);
  else if (type.kind !== 'union') yield type;
  else for (const member of membersFor(leaf, value, type.members)) yield* typesOf(leaf, value, member);
}

export const membersFor = (leaf: SchemaNode, value: Json, members: Type[]): Type[] =>
  members.filter(
    (member) => isNatural(member, value) && !(readValue(leaf, value, LAX, member) instanceof Refusal),
  );

function readUnion(leaf: SchemaNode, value: Json, notation: Notation, members: Type[]): Scalar | Refusal {
  // In lax JSON, 5 and "5" each go to a member of their own sort, if there is one.
  const natural = notation.form === 'lax' ? members.filter((member) => isNatural(member, value)) : [];
  for (const member of [...natural, ...members]) {
    const result = readValue(leaf, value, notation, member);
    if (!(result instanceof Refusal)) return result;
  }
  return new Refusal(`fits no member of the union (${[...new Set(members.map(nameOf))].join(', ')})`);
}

function isNatural(type: Type, value: Json): boolean {
  if (type.kind === 'union') return type.members.some((member) => isNatural(member, value));
  if (type.kind === 'leafref' && type.target) return isNatural(type.target, value);
  return type.kind === 'number' ? typeof value === 'number' || isExact(value) : hasJsonForm(type, value);
}

function hasJsonForm(type: Type, value: Json): boolean {
  if (type.kind === 'empty') return isEmptyValue(value);
  if (type.kind === 'number' && !type.quoted) return typeof value === 'number' || isExact(value);
  return typeof value === (type.kind === 'boolean' ? 'boolean' : 'string');
}

const nameOf = (type: Type): string => (type.kind === 'number' ? type.name : type.kind);

const outside = (what: string, { text, message }: Bounds): Refusal =>
  new Refusal(`is outside the ${what} ${text}${message ? `: ${message}` : ''}`);

const notAmong = (names: ReadonlyMap<string, number>): Refusal =>
  new Refusal(`is not among ${[...names.keys()].slice(0, 20).join(', ')}${names.size > 20 ? ', ...' : ''}`);

function readNumber(
  type: NumberType,
  text: string,
  { form }: Notation,
  isJsonNumber: boolean,
): Scalar | Refusal {
  const digits = type.fractionDigits;
  const [, sign, radix, rest] =
    (form === 'module' && digits === 0 && /^([+-]?)0(x?)([\da-f]+)$/i.exec(text)) || [];
  let scaled: bigint | undefined;
  if (rest && (radix || /^[0-7]+$/.test(rest)))
    scaled = BigInt(`0${radix || 'o'}${rest}`) * (sign === '-' ? -1n : 1n);
  else if (isJsonNumber || !(digits > 0 ? /e/i : /[.e]/i).test(text)) scaled = toScaled(text, digits);
  if (scaled === undefined)
    return new Refusal(
      digits > 0 ? `is not a number of at most ${digits} decimals` : 'is not a whole number',
    );
  return within(type.range, scaled) ? numberFrom(fromScaled(scaled, digits)) : outside('range', type.range);
}

function readString(type: StringType, text: string): string | Refusal {
  if (ILLEGAL_CHARACTER.test(text)) return new Refusal('holds a character that YANG does not allow');
  const characters = text.length - (text.match(/[\uD800-\uDBFF]/g)?.length ?? 0);
  if (!within(type.length, characters)) return outside('length', type.length);
  const broken = type.patterns.find((pattern) => pattern.matches(text) === pattern.inverted);
  if (!broken) return text;
  const verb = broken.inverted ? 'matches the forbidden' : 'does not match the';
  return new Refusal(`${verb} pattern ${excerpt(broken.text)}${broken.message ? `: ${broken.message}` : ''}`);
}

function readBinary(length: Bounds, text: string): string | Refusal {
  if (text.length % 4 !== 0 || !BASE64.test(text)) return new Refusal('is not base64');
  return within(length, Buffer.byteLength(text, 'base64')) ? text : outside('length', length);
}

function readBits(names: ReadonlyMap<string, number>, bits: string[]): string | Refusal {
  if (!bits.every((bit) => names.has(bit))) return notAmong(names);
  if (new Set(bits).size < bits.length) return new Refusal('names a bit twice');
  return bits.sort((one, other) => (names.get(one) ?? 0) - (names.get(other) ?? 0)).join(' ');
}

function readIdentity(leaf: SchemaNode, bases: string[], text: string, notation: Notation): string | Refusal {
  const { identities, modules } = leaf.schema;
  const fits = (identity: string): boolean => bases.every((base) => identities.get(identity)?.has(base));
  const [prefix, name] = splitName(text);
  const identity = `${(notation.moduleOf ? notation.moduleOf(prefix) : (prefix ?? leaf.module.name)) ?? ''}:${name}`;
  if (fits(identity)) return identity;
  if (notation.form !== 'rfc7951' && !notation.moduleOf) {
    // People also write the module's prefix, or nothing. That will do while it leaves one identity.
    const [only, rival] = [...modules.values()]
      .filter((module) => prefix === undefined || module.prefix === prefix)
      .map((module) => `${module.name}:${name}`)
      .filter(fits);
    if (only) return rival ? new Refusal(`may be ${only} or ${rival}`) : only;
  }
  return new Refusal(`is not an identity derived from ${bases.join(' and ')}`);
}
