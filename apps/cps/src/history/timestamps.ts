import { asInstant } from '@trunkline/runtime';
import { invalid } from '../errors';

/** Upstream's form, whose offset has no colon. */
export const timestampOf = (date: Date): string => date.toISOString().replace('Z', '+0000');

/** Any ISO 8601 time, also with an offset as loose as `-0:00`. */
export function readTimestamp(name: string, text: string | undefined): string | undefined {
  if (!text) return undefined;
  const instant = asInstant(text.replace(/(?<=:\d\d(\.\d+)?[ +-])\d:\d\d$/, '0$&'));
  if (!instant) throw invalid(`${name} must be an ISO 8601 time, such as 2026-03-21T00:00:00.000+0000`);
  return instant;
}
