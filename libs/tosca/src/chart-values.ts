import { DomainError, type Fields, isRecord, own, parseJson } from '@trunkline/runtime';
import type { ChartModel } from './model';

/** A key of a map, or a place in a list. */
export type PathStep = string | number;

/** TOSCA's names. `json` is anything. */
export type ValueType = 'string' | 'integer' | 'float' | 'boolean' | 'list' | 'map' | 'json';

const MAX_STEPS = 32;
const MAX_INDEX = 999;
const MAX_TYPED_PATHS = 2000;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t' };

/** Reads a path such as `a.b[0].c\.d`. A leading `.Values.`, as a template would write it, means nothing. */
export function parseValuePath(path: string): PathStep[] {
  const refuse = (problem: string): never => {
    throw new DomainError('invalid', `The value name ${JSON.stringify(path.slice(0, 200))} ${problem}`);
  };
  const steps: PathStep[] = [''];
  for (const [token, escaped, index] of path.replace(/^\$?\.Values\./, '').matchAll(/\\(.)|\[(\d+)\]|./gs)) {
    const last = steps.at(-1);
    if (token === '.') steps.push('');
    else if (index !== undefined) steps.push(Number(index));
    else if (typeof last !== 'string') refuse('needs a dot after ]');
    else steps[steps.length - 1] = last + (escaped === undefined ? token : (ESCAPES[escaped] ?? escaped));
    if (steps.length > MAX_STEPS) refuse(`has more than ${MAX_STEPS} parts`);
  }
  if (steps.includes('')) refuse('has an empty part');
  if (steps.includes('__proto__')) refuse('has the forbidden part __proto__');
  if (steps.some((step) => typeof step === 'number' && step > MAX_INDEX))
    refuse(`has an index above ${MAX_INDEX}`);
  return steps;
}

/** The same for every spelling of a path. */
export const valuePathKey = (path: string): string => JSON.stringify(parseValuePath(path));

/** Turns values by path into the nested form of a values file. Later ones win, and maps are merged. */
export function nestValues(entries: Iterable<readonly [path: string, value: unknown]>): Fields {
  let values: unknown = {};
  for (const [path, value] of entries) values = placed(values, parseValuePath(path), value);
  return values as Fields;
}

function placed(present: unknown, [step, ...rest]: PathStep[], value: unknown): unknown {
  if (step === undefined) {
    return isRecord(present) && isRecord(value)
      ? Object.entries(value).reduce<unknown>((map, [key, entry]) => placed(map, [key], entry), present)
      : structuredClone(value);
  }
  if (typeof step === 'number') {
    const list: unknown[] = Array.isArray(present) ? present : [];
    while (list.length < step) list.push(null);
    list[step] = placed(list[step], rest, value);
    return list;
  }
  const map = isRecord(present) ? present : {};
  map[step] = placed(own(map, step), rest, value);
  return map;
}

/** Text as Helm's `--set` takes it: true, false, null, whole numbers and `{a,b}` lists. Anything else stays. */
export function setValue(text: unknown): unknown {
  if (typeof text !== 'string') return text;
  if (!text.startsWith('{') || !text.endsWith('}')) return setScalar(text);
  return text === '{}'
    ? []
    : text
        .slice(1, -1)
        .split(/(?<!\\),/)
        .map(setScalar);
}

function setScalar(text: string): unknown {
  if (/^(true|false|null)$/i.test(text)) return JSON.parse(text.toLowerCase());
  return /^(0|-?[1-9]\d{0,14})$/.test(text) ? Number(text) : text.replace(/\\([,\\])/g, '$1');
}

/** An order's values are all text. This gives one the type of the chart's default, or the type that it looks like. */
export function typedValue(text: unknown, type: ValueType | undefined): unknown {
  if (typeof text !== 'string' || type === 'string') return text;
  try {
    if (type === 'float' || type === 'integer' || /^["[{]/.test(text)) return parseJson(text);
  } catch {
    // Not JSON, so it may be a list in Helm's form.
  }
  return setValue(text);
}

/** The type of each default in a values file, by path. */
export function valueTypesOf(values: Fields): Record<string, ValueType> {
  const types: [string, ValueType][] = [];
  const maps: [prefix: string, map: Fields][] = [['', values]];
  for (const [prefix, map] of maps) {
    for (const [key, value] of Object.entries(map)) {
      if (types.length === MAX_TYPED_PATHS) break;
      const path = prefix + key.replace(/[.\\[]/g, '\\$&');
      types.push([path, typeOf(value)]);
      if (isRecord(value)) maps.push([`${path}.`, value]);
    }
  }
  return Object.fromEntries(types);
}

function typeOf(value: unknown): ValueType {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'float';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  return value === null ? 'json' : Array.isArray(value) ? 'list' : 'map';
}

/** Whether a path begins with a key of the chart's own values. */
export function chartHasValue(chart: ChartModel | undefined, path: string): boolean {
  const first = path
    .replace(/^\$?\.Values\./, '')
    .replace(/(?<!\\)[.[].*/s, '')
    .replaceAll('\\.', '.');
  return first === 'global' || (chart?.valueKeys.includes(first) ?? false);
}
