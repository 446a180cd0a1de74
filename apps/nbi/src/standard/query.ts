import { applyDecorators } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import { asInstant, asList, type Fields, InvalidInput, own, PageQuery, parseInput } from '@trunkline/runtime';
import { type Criterion, type Operator, OPERATORS, type Search } from '../search/criteria';
import { pathsIn } from '../search/projection';

// TMF630's conventions for query strings.

/** For each attribute on the wire: its path in the stored document, and for an entity the shape of that. */
export interface Shape {
  [attribute: string]: string | [path: string, shape: Shape];
}

const MAX_LIMIT = 1000;
const MAX_DEPTH = 20;
const NOT_FILTERS = ['fields', 'sort', 'offset', 'limit'];
const SIGNS: Record<string, Operator> = { '>': 'gt', '<': 'lt', '>=': 'gte', '<=': 'lte', '!=': 'ne' };

export const Searchable = (): MethodDecorator =>
  applyDecorators(
    ApiQuery({ name: 'fields', required: false, description: 'The attributes to return beside id and href' }),
    ApiQuery({ name: 'sort', required: false, description: 'Attributes; a leading minus sorts downwards' }),
    ApiQuery({ name: 'offset', required: false, type: 'integer', description: 'Rows to skip' }),
    ApiQuery({
      name: 'limit',
      required: false,
      type: 'integer',
      description: `At most, and by default, ${MAX_LIMIT}`,
    }),
    ApiQuery({
      name: 'id',
      required: false,
      description: 'Any other attribute filters too, as in state=held,failed or orderDate.gte=2027-01-01',
    }),
  );

const textOf = (value: unknown): string => asList(value).join(',');

/** An entity always says which it is. */
export function fieldsIn({ fields }: Fields): string | undefined {
  return textOf(fields).trim() === '' ? undefined : `id,href,${textOf(fields)}`;
}

/** Without a shape, paths stay as they are on the wire. */
export function readSearch(query: Fields, shape?: Shape): Search {
  // A limit of 0 asks only for the count.
  const onlyCount = query.limit === '0';
  const { offset, limit = MAX_LIMIT } = parseInput(PageQuery, {
    offset: query.offset,
    limit: onlyCount ? 1 : query.limit,
  });
  const stored = (path: string[]): string[] => {
    if (path.length > MAX_DEPTH)
      throw new InvalidInput([{ path: path.slice(0, 3).join('.'), message: 'goes too deep' }]);
    return shape ? storedPath(path, shape) : path;
  };
  const filters = Object.fromEntries(Object.entries(query).filter(([name]) => !NOT_FILTERS.includes(name)));
  return {
    criteria: readCriteria(filters).map((criterion) => ({ ...criterion, path: stored(criterion.path) })),
    sort: pathsIn(textOf(query.sort))
      .slice(0, MAX_DEPTH)
      .map(([first = '', ...rest]) => ({
        path: stored([first.replace(/^[+-]/, ''), ...rest]),
        descending: first.startsWith('-'),
      })),
    offset,
    limit: onlyCount ? 0 : Math.min(limit, MAX_LIMIT),
  };
}

/** Values that are separated by commas, repeated, or joined as `a=1;a=2` are alternatives. */
export function readCriteria(filters: Fields): Criterion[] {
  return Object.entries(filters).map(([key, given]) => {
    // In `a>=1` the equals sign has been taken for the separator, and `a>1` has no value at all.
    const term = textOf(given) === '' && /[<>]./.test(key) ? key : `${key}=${textOf(given)}`;
    const [, name = '', sign = '', text = ''] = /^(.*?)([<>!]?=|[<>])(.*)$/s.exec(term) ?? [];
    const path = name.trim().split('.');
    const suffix = path.length > 1 ? (path.at(-1) ?? '') : '';
    if (suffix === 'regex' || name.endsWith('*'))
      throw new InvalidInput([{ path: name, message: 'is a regular expression, which is not supported' }]);
    const named = Object.hasOwn(OPERATORS, suffix) ? (path.pop() as Operator) : 'eq';
    const values = text
      .replaceAll(`;${key}=`, ',')
      .split(',')
      .map((value) => comparable(path, value.trim()));
    return { path, operator: own(SIGNS, sign) ?? named, values };
  });
}

/** Dates are stored in one form, in which they compare as text. */
function comparable(path: string[], value: string): string {
  const name = path.at(-1) ?? '';
  if (!/^(date|timestamp|lastUpdate|eventTime)$|Date(Time)?$/.test(name) || name === 'serviceDate')
    return value;
  const instant = asInstant(value);
  if (!instant) throw new InvalidInput([{ path: path.join('.'), message: 'must be an ISO 8601 date' }]);
  return instant;
}

/** What the shape does not name is among the extras. */
function storedPath(path: string[], shape: Shape): string[] {
  const whole = own(shape, path.join('.'));
  if (typeof whole === 'string') return whole.split('.');
  const [first = '', ...rest] = path;
  const entry = own(shape, first);
  if (entry === undefined) return ['extras', ...path];
  return typeof entry === 'string'
    ? [...entry.split('.'), ...rest]
    : [entry[0], ...storedPath(rest, entry[1])];
}
