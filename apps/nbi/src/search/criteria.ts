import { asList, asText, isRecord, own } from '@trunkline/runtime';

export const OPERATORS = { eq: '=', ne: '<>', gt: '>', gte: '>=', lt: '<', lte: '<=' } as const;
export type Operator = keyof typeof OPERATORS;

/** Holds if any value at the path, which goes through lists, compares so with any of `values`. */
export interface Criterion {
  path: string[];
  operator: Operator;
  values: string[];
}

export interface Search {
  criteria: Criterion[];
  sort?: { path: string[]; descending: boolean }[];
  offset?: number;
  limit?: number;
}

export interface Page<Item> {
  items: Item[];
  /** How many match in all. */
  total: number;
}

/** No criterion for a value that was not given. */
export const where = (
  path: string,
  value: string | string[] | undefined,
  operator: Operator = 'eq',
): Criterion[] => (value === undefined ? [] : [{ path: path.split('.'), operator, values: [value].flat() }]);

function valuesAt(root: unknown, path: string[]): unknown[] {
  return path.reduce<unknown[]>(
    (values, name) => values.flatMap((value) => (isRecord(value) ? asList(own(value, name)) : [])),
    [root],
  );
}

function compare(one: unknown, other: unknown): number {
  if (typeof one === 'number') return one - Number(other);
  const [left, right] = [asText(one) ?? '', asText(other) ?? ''];
  return left < right ? -1 : left > right ? 1 : 0;
}

const HOLDS: Record<Operator, (difference: number) => boolean> = {
  eq: (difference) => difference === 0,
  ne: (difference) => difference === 0,
  gt: (difference) => difference > 0,
  gte: (difference) => difference >= 0,
  lt: (difference) => difference < 0,
  lte: (difference) => difference <= 0,
};

export function satisfies(document: unknown, criteria: Criterion[]): boolean {
  return criteria.every(({ path, operator, values }) => {
    const found = valuesAt(document, path).some(
      (value) =>
        asText(value) !== undefined && values.some((wanted) => HOLDS[operator](compare(value, wanted))),
    );
    return operator === 'ne' ? !found : found;
  });
}

/** For what another system keeps and cannot search. */
export function searchInMemory<Item>(
  all: Item[],
  { criteria, sort = [], offset = 0, limit }: Search,
): Page<Item> {
  const found = all.filter((item) => satisfies(item, criteria));
  for (const { path, descending } of sort.toReversed())
    found.sort(
      (one, other) => compare(valuesAt(one, path)[0], valuesAt(other, path)[0]) * (descending ? -1 : 1),
    );
  return {
    items: found.slice(offset, limit === undefined ? undefined : offset + limit),
    total: found.length,
  };
}
