import { excerpt, SchemaError } from '../errors';
import { argumentOf, type Statement } from '../syntax/statement';
import type { Bounds } from './type';

const DECIMAL = /^([+-]?)(\d{1,64})(?:\.(\d{1,64}))?(?:[eE]([+-]?\d{1,2}))?$/;

/** A decimal numeral times ten to the `digits`, if that is a whole number. */
export function toScaled(text: string, digits: number): bigint | undefined {
  const [, sign, whole, fraction = '', exponent = '0'] = DECIMAL.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const value = BigInt(`${sign === '-' ? '-' : ''}${whole}${fraction}`);
  const shift = digits + Number(exponent) - fraction.length;
  const factor = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return value * factor;
  return value % factor === 0n ? value / factor : undefined;
}

/** The canonical form: no leading or trailing zeros, but a digit on each side of a decimal point. */
export function fromScaled(value: bigint, digits: number): string {
  if (digits === 0) return String(value);
  const text = String(value < 0n ? -value : value).padStart(digits + 1, '0');
  const fraction = text.slice(-digits).replace(/0+$/, '') || '0';
  return `${value < 0n ? '-' : ''}${text.slice(0, -digits)}.${fraction}`;
}

export const between = (low: bigint, high: bigint, digits = 0): Bounds => ({
  intervals: [[low, high]],
  text: `${fromScaled(low, digits)}..${fromScaled(high, digits)}`,
});

export function within({ intervals }: Bounds, value: number | bigint): boolean {
  for (const [low, high] of intervals) if (value >= low && value <= high) return true;
  return false;
}

/** Applies a `range` or `length` statement, which may only narrow. */
export function narrow(base: Bounds, restriction: Statement | undefined, digits = 0): Bounds {
  if (!restriction) return base;
  const fail = (problem: string): never => {
    throw new SchemaError(
      restriction,
      `the ${restriction.keyword} ${excerpt(restriction.argument)} ${problem}`,
    );
  };
  const valueOf = (text: string): bigint =>
    (text === 'min'
      ? base.intervals[0]?.[0]
      : text === 'max'
        ? base.intervals.at(-1)?.[1]
        : toScaled(text, digits)) ?? fail(`has the bad bound ${excerpt(text)}`);
  let previous: bigint | undefined;
  const intervals = restriction.argument.split('|').map((part) => {
    const [low = 0n, high = low, ...rest] = part.split('..').map((bound) => valueOf(bound.trim()));
    if (rest.length > 0 || high < low || (previous !== undefined && low <= previous))
      fail('is not in rising order');
    if (!base.intervals.some(([from, to]) => low >= from && high <= to)) fail(`goes beyond ${base.text}`);
    previous = high;
    return [low, high] as const;
  });
  return {
    intervals,
    text: restriction.argument,
    message: argumentOf(restriction.children, 'error-message'),
  };
}
