import { type Place, SchemaError } from '../errors';

export interface Statement extends Place {
  /** With its prefix, if it is an extension. */
  keyword: string;
  argument: string;
  children: Statement[];
  parent: Statement | undefined;
}

export const first = (statements: readonly Statement[], keyword: string): Statement | undefined =>
  statements.find((statement) => statement.keyword === keyword);

export const all = (statements: readonly Statement[], keyword: string): Statement[] =>
  statements.filter((statement) => statement.keyword === keyword);

export const argumentOf = (statements: readonly Statement[], keyword: string): string | undefined =>
  first(statements, keyword)?.argument;

export function required(statement: Statement, keyword: string): Statement {
  const child = first(statement.children, keyword);
  if (!child) throw new SchemaError(statement, `${describe(statement)} needs "${keyword}"`);
  return child;
}

export const describe = ({ keyword, argument }: Statement): string => `${keyword} ${argument}`.trim();

export const wordsOf = (text: string): string[] => text.split(/\s+/).filter(Boolean);

/** Splits `prefix:name`. */
export function splitName(text: string): [prefix: string | undefined, name: string] {
  const colon = text.indexOf(':');
  return colon < 0 ? [undefined, text] : [text.slice(0, colon), text.slice(colon + 1)];
}

/** A statement and all below it, apart from what extensions hold. */
export function* walk(statement: Statement): Generator<Statement> {
  yield statement;
  if (!statement.keyword.includes(':')) for (const child of statement.children) yield* walk(child);
}
