import { own } from '@trunkline/runtime';
import { isObject, type Json } from '@trunkline/yang';

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export const namesIn = (transformParam = ''): string[] =>
  transformParam
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);

/** A member of each object in a value, looking through arrays. Prefixes do not count. */
function pick(value: Json, name: string): Json[] {
  if (Array.isArray(value)) return value.flatMap((item) => pick(item, name));
  if (!isObject(value)) return [];
  const found =
    own(value, name) ?? Object.entries(value).find(([key]) => localName(key) === localName(name))?.[1];
  return found === undefined ? [] : [found];
}

/** CPS wraps each node in its prefixed name. Templates written before it did so begin inside that wrapper. */
function pickFirst(node: Json, name: string): Json[] {
  const direct = pick(node, name);
  if (direct.length > 0 || !isObject(node)) return direct;
  return Object.entries(node).flatMap(([key, content]) => (key.includes(':') ? pick(content, name) : []));
}

/** Follows member names into an answer of CPS. */
export function transform(answer: Json, [first, ...rest]: string[]): Json {
  if (first === undefined) return answer;
  const results = rest.reduce(
    (values, name) => pick(values, name),
    (Array.isArray(answer) ? answer : [answer]).flatMap((node) => pickFirst(node, first)),
  );
  if (results.length === 1) return Array.isArray(answer) ? results : (results[0] ?? null);
  return results.map((result) =>
    Array.isArray(result) && result.length === 1 ? (result[0] ?? null) : result,
  );
}
