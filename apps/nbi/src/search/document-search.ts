import { Conditions, type Database } from '@trunkline/database';
import { asBoolean, asNumber, own } from '@trunkline/runtime';
import { type Criterion, OPERATORS, type Page, type Search } from './criteria';

/** A table of JSON documents, in the order of its column `position`. */
export interface DocumentTable {
  from: string;
  /** The SQL for a row's document. */
  document: string;
  /** The paths that have a column of their own. */
  columns: Record<string, string>;
  /** The paths whose values the column `terms` indexes, as digests of `path=value`. */
  terms?: string[];
}

export async function searchDocuments<Document>(
  database: Database,
  table: DocumentTable,
  search: Search,
): Promise<Page<Document>> {
  const conditions = new Conditions();
  for (const criterion of search.criteria) restrict(conditions, table, criterion);
  const from = `FROM ${table.from} ${conditions.where}`;
  const [paging, values] = conditions.page(search);
  const keys = (search.sort ?? []).map(({ path, descending }) => {
    const key =
      own(table.columns, path.join('.')) ??
      `jsonb_path_query_first(${table.document}, $${values.push(jsonPathOf(path))})`;
    return descending ? `${key} DESC` : key;
  });
  const order = [...keys, 'position'].join(', ');
  const page = `${from} ORDER BY ${order} ${paging}`;
  // Positions alone can often be read from an index, which spares the rows that are skipped.
  const source = search.offset
    ? `FROM ${table.from} WHERE position = ANY (ARRAY(SELECT position ${page})) ORDER BY ${order}`
    : page;
  const [rows, [count]] = await Promise.all([
    database.scan<{ document: Document }>(`SELECT ${table.document} AS document ${source}`, values),
    database.scan<{ count: string }>(`SELECT count(*) ${from}`, conditions.values),
  ]);
  return { items: rows.map(({ document }) => document), total: Number(count?.count) };
}

function restrict(conditions: Conditions, table: DocumentTable, { path, operator, values }: Criterion): void {
  const name = path.join('.');
  const column = own(table.columns, name);
  const comparison = OPERATORS[operator === 'ne' ? 'eq' : operator];
  const add = (clause: string, ...given: unknown[]): void =>
    void conditions.add(operator === 'ne' ? `(${clause}) IS NOT TRUE` : clause, ...given);

  if (column) {
    // With one value an index delivers the rows already in order.
    if (values.length === 1) add(`${column} ${comparison} ?`, values[0]);
    else add(`${column} ${comparison} ANY (?)`, values);
  } else if (comparison === '=' && table.terms?.includes(name)) {
    const terms = values.map((value) => `${name}=${value}`);
    add('terms && ARRAY(SELECT md5(term)::uuid FROM unnest(?::text[]) term)', terms);
  } else {
    // A query string has only text, so each value also stands for the number or truth value that it spells.
    const wanted = values.flatMap((value) => [value, asNumber(value) ?? asBoolean(value) ?? []].flat());
    const filter = `${jsonPathOf(path)} ? (@ ${comparison === '=' ? '==' : comparison} $wanted[*])`;
    add(`jsonb_path_exists(${table.document}, ?, ?)`, filter, JSON.stringify({ wanted }));
  }
}

const jsonPathOf = (path: string[]): string => `$${path.map((name) => `.${JSON.stringify(name)}`).join('')}`;
