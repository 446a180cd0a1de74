import { DateTime } from 'luxon';

export type Fields = Record<string, unknown>;

export function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const asRecord = (value: unknown): Fields => (isRecord(value) ? value : {});

/** A lone value stands for a list of one. */
export function asList(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export function asText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : undefined;
}

/** Scalars as they read, anything else as compact JSON. */
export const toText = (value: unknown): string => asText(value) ?? JSON.stringify(value);

export function asBoolean(value: unknown): boolean | undefined {
  const text = asText(value)?.trim().toLowerCase();
  return text === 'true' ? true : text === 'false' ? false : undefined;
}

export function asNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** Any ISO 8601 date or time as a UTC instant with milliseconds. One without a zone is taken as UTC. */
export function asInstant(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const text = value
    .trim()
    .replace(/^(\d{4}-\d\d-\d\d) /, '$1T')
    // In a query string the plus sign of an offset arrives as a blank.
    .replace(/ (\d\d:?\d\d)$/, '+$1');
  const instant = /^\d{4}/.test(text) ? DateTime.fromISO(text, { zone: 'utc' }).toISO() : null;
  // PostgreSQL has no year 0, and RFC 3339 none after 9999.
  return instant && /^(?!0000)\d{4}-/.test(instant) ? instant : undefined;
}

/** Looks up a key that a user chose, without finding what every object inherits. */
export function own<Value>(table: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}
