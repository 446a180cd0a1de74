import { randomUUID } from 'node:crypto';

let lastMicroseconds = 0;

/** Never the same twice in one process; between processes the unique index decides. */
function timestamp(): string {
  const microseconds = Math.floor((performance.now() * 1000) % 1000);
  lastMicroseconds = Math.max(lastMicroseconds + 1, Date.now() * 1000 + microseconds);
  const toMilliseconds = new Date(Math.floor(lastMicroseconds / 1000)).toISOString().replace(/[-:.Z]/g, '');
  return `${toMilliseconds}${String(lastMicroseconds % 1000).padStart(3, '0')}Z`;
}

/** Recipe items that give another value each time. */
export const BUILT_INS = new Map<string, () => string>([
  ['UUID', () => randomUUID().replaceAll('-', '')],
  ['TIMESTAMP', timestamp],
]);
