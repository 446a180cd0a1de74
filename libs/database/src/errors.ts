import { codeOf } from '@trunkline/runtime';
import pg from 'pg';

const UNDEFINED_TABLE = '42P01';
const FOREIGN_KEY = '23503';
const UNIQUE = '23505';
const SERIALIZATION = '40001';
const DEADLOCK = '40P01';

export const isUndefinedTable = (error: unknown): boolean => codeOf(error) === UNDEFINED_TABLE;

/** The server refused a statement, which rolled its transaction back, and the connection lives on. */
export function isRefusal(error: unknown): boolean {
  return error instanceof pg.DatabaseError && !/^(08|57P)/.test(error.code ?? '');
}

/** The name of the unique index that an error says was violated. */
export function violatedIndex(error: unknown): string | undefined {
  return codeOf(error) === UNIQUE ? (error as { constraint?: string }).constraint : undefined;
}

/** For writes that were checked beforehand without a lock: whether one failed because a rival got there first. */
export function lostRace(error: unknown): boolean {
  return [FOREIGN_KEY, UNIQUE, SERIALIZATION, DEADLOCK].includes(codeOf(error) ?? '');
}
