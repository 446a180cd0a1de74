import { Conditions } from '@trunkline/database';
import { asList, asNumber, asRecord, asText, DomainError, type Fields, own } from '@trunkline/runtime';
import { DateTime } from 'luxon';

/** For each property of a list: its SQL, and how it compares. */
export type Columns = Record<string, [sql: string, type?: 'number' | 'time']>;

export interface ListQuery {
  conditions: Conditions;
  order: string;
  size: number;
  page: number;
}

const MAX_SIZE = 10_000;
const EARLIEST = '0000-01-01T00:00:00.000';
/** The unit that ends at each position of a time, and whether a digit there is one of its tens. */
const UNITS = [
  [4, 'years'],
  [7, 'months'],
  [10, 'days'],
  [13, 'hours'],
  [16, 'minutes'],
  [19, 'seconds'],
] as const;

const invalid = (message: string): DomainError => new DomainError('invalid', message);

/** The times that begin with this text, as a range without its end. A whole time is one millisecond. */
export function periodOf(text: string): [Date, Date] {
  const digits = text.replace(/\*$/, '').replace(/[-T:]$/, '');
  const [last, unit] = UNITS.find(([end]) => digits.length <= end) ?? [];
  if (last === undefined || /Z$/.test(digits)) {
    const time = DateTime.fromISO(digits, { zone: 'utc' });
    if (time.isValid) return [time.toJSDate(), time.plus(1).toJSDate()];
    throw invalid(`${text} is not a time`);
  }
  const filled = (digit: string): string => digits.padEnd(last, digit);
  const at = (prefix: string): DateTime => DateTime.fromISO(prefix + EARLIEST.slice(last), { zone: 'utc' });
  const width = unit === 'years' ? 4 : 2;
  const candidates = [filled('0'), filled('9')].map((each) => Number(each.slice(-width)));
  const valid = Array.from({ length: (candidates[1] ?? 0) - (candidates[0] ?? 0) + 1 }, (_, index) =>
    at(filled('0').slice(0, -width) + String((candidates[0] ?? 0) + index).padStart(width, '0')),
  ).filter((time) => time.isValid && (unit !== 'hours' || time.toISO()?.startsWith(digits)));
  const [first, final] = [valid[0], valid.at(-1)];
  if (!first || !final) throw invalid(`${text} is not the beginning of a time`);
  return [first.toJSDate(), final.plus({ [unit]: 1 }).toJSDate()];
}

function clauseFor([sql, type]: Columns[string], text: string): [clause: string, ...values: unknown[]] {
  const [, operator, operand = text] = /^([<>]=?) *(.*)$/s.exec(text) ?? [];
  if (type === 'time') {
    const [from, to] = periodOf(operand);
    if (operator === undefined) return [`(${sql} >= ? AND ${sql} < ?)`, from, to];
    return [
      `${sql} ${operator.startsWith('>') ? '>=' : '<'} ?`,
      operator === '>' || operator === '<=' ? to : from,
    ];
  }
  if (/[*?]/.test(text))
    return [
      `(${sql})::text ILIKE ?`,
      text
        .replace(/[\\%_]/g, '\\$&')
        .replace(/\*+/g, '%')
        .replaceAll('?', '_'),
    ];
  if (operator === undefined) return [`lower((${sql})::text) = lower(?)`, text];
  if (type !== 'number') return [`(${sql})::text ${operator} ?`, operand];
  if (asNumber(operand) === undefined) throw invalid(`${operand} is not a number`);
  return [`(${sql})::numeric ${operator} ?::numeric`, asNumber(operand)];
}

/** Entries must all hold, and of an entry's values any one. */
export function readListQuery(input: Fields, columns: Columns): ListQuery {
  const columnOf = (property: unknown): Columns[string] => {
    const column = own(columns, asText(property) ?? '');
    if (!column) throw invalid(`property must be one of ${Object.keys(columns).join(', ')}`);
    return column;
  };
  const conditions = new Conditions();
  for (const { property, filtervalue, filtervalues } of asList(input.filter).map(asRecord)) {
    const column = columnOf(property);
    const texts = [...asList(filtervalue), ...asList(filtervalues)].flatMap((each) => asText(each) || []);
    if (texts.length === 0 || texts.includes('*')) continue;
    if (texts.length > MAX_SIZE || conditions.values.length > MAX_SIZE)
      throw invalid(`A filter takes at most ${MAX_SIZE} values`);
    const clauses = texts.map((text) => clauseFor(column, text));
    conditions.add(
      `(${clauses.map(([clause]) => clause).join(' OR ')})`,
      ...clauses.flatMap(([, ...values]) => values),
    );
  }
  const keys = asList(input.sortorder)
    .map(asRecord)
    .slice(0, 20)
    .map(
      ({ property, sortorder }) => `${columnOf(property)[0]} ${sortorder === 'ascending' ? 'ASC' : 'DESC'}`,
    );
  const [size = 0, page = 0] = Object.entries({ size: 20, page: 1 }).map(([name, otherwise]) => {
    const value = asNumber(asRecord(input.pagination)[name] ?? otherwise) ?? 0;
    if (!Number.isInteger(value) || value < 1 || value > (name === 'size' ? MAX_SIZE : 2 ** 31))
      throw invalid(
        `pagination.${name} must be a whole number from 1${name === 'size' ? ` to ${MAX_SIZE}` : ''}`,
      );
    return value;
  });
  return { conditions, order: [...keys, 'position'].join(), size, page };
}
