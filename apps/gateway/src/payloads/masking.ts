import { isRecord } from '@trunkline/runtime';
import type { Shape, Shapes } from './shapes';

const MASK = '***';
const SECRET_NAME =
  /pass(word|wd|phrase)|secret|token|credential|authorization|cookie|(api|private|shared)[-_]?key/i;

/** Hides what a schema marks as a password, and what is named like a secret, also as a characteristic's `name`. */
export function masked(shapes: Shapes | undefined, shape: Shape | undefined, value: unknown): unknown {
  if (shape?.isSecret) return MASK;
  if (typeof value === 'string') return value.replace(/(:\/\/[^\s/:@]*):[^\s/@]+@/g, `$1:${MASK}@`);
  if (Array.isArray(value))
    return value.map((item) => masked(shapes, shape && shapes?.of(shape.items), item));
  if (!isRecord(value)) return value;
  const namesSecret = typeof value.name === 'string' && SECRET_NAME.test(value.name);
  return Object.fromEntries(
    Object.entries(value).map(([name, child]) => [
      name,
      SECRET_NAME.test(name) || (namesSecret && name === 'value')
        ? MASK
        : masked(shapes, shape && shapes?.child(shape, name), child),
    ]),
  );
}
