import { asNumber, asText, type Fields } from '@trunkline/runtime';
import { refusal } from '../errors';

export interface Sequence {
  start: number;
  increment: number;
  max: number;
  format(number: number): string;
}

/** Reads an `increment-sequence`. Its scope is ignored: a counter always belongs to the text around it. */
export function parseSequence(fields: Fields): Sequence {
  const type = asText(fields['sequence-type'])?.trim().toLowerCase() || 'numeric';
  if (!/^(alpha-?)?numeric$/.test(type))
    throw refusal(`sequence-type "${type}" is neither numeric nor alpha-numeric`);
  const base = type === 'numeric' ? 10 : 36;

  const decimal = (name: string, fallback: number, min: number, max = Number.MAX_SAFE_INTEGER): number => {
    const value = (fields[name] ?? '') === '' ? fallback : (asNumber(fields[name]) ?? NaN);
    if (!Number.isInteger(value) || value < min || value > max) {
      throw refusal(`${name} of a sequence must be a decimal whole number from ${min} to ${max}`);
    }
    return value;
  };
  const length = decimal('length', 3, 1, 64);
  const maxText = asText(fields.max)?.trim();
  if (maxText && !(base === 10 ? /^\d+$/ : /^[\da-z]+$/i).test(maxText)) {
    throw refusal(`max "${maxText}" is not a number of a ${type} sequence`);
  }
  return {
    start: decimal('start-value', 1, 0),
    increment: decimal('increment', 1, 1),
    max: Math.min(maxText ? Number.parseInt(maxText, base) : base ** length - 1, Number.MAX_SAFE_INTEGER),
    format: (number) => number.toString(base).padStart(length, '0'),
  };
}
