import type { Statement } from '../syntax/statement';
import type { XPath } from '../xpath/expression';

/** Closed intervals in rising order. Decimals are scaled to whole numbers. */
export interface Bounds {
  intervals: readonly (readonly [low: bigint, high: bigint])[];
  text: string;
  message?: string;
}

export interface Pattern {
  text: string;
  inverted: boolean;
  message?: string;
  matches(value: string): boolean;
}

export interface NumberType {
  kind: 'number';
  name: string;
  /** Zero for the integers. */
  fractionDigits: number;
  /** RFC 7951 writes 64-bit numbers as strings. */
  quoted: boolean;
  range: Bounds;
}

export interface StringType {
  kind: 'string';
  length: Bounds;
  patterns: Pattern[];
}

export const ANY_STRING: StringType = {
  kind: 'string',
  length: { intervals: [[0n, 2n ** 64n - 1n]], text: '0..max' },
  patterns: [],
};

export interface LeafrefType {
  kind: 'leafref';
  path: XPath;
  requireInstance: boolean;
  /** The type of the leaf that the path leads to. Absent if it leads nowhere. */
  target?: Type;
}

export type Type =
  | NumberType
  | LeafrefType
  | StringType
  | { kind: 'binary'; length: Bounds }
  | { kind: 'boolean' }
  | { kind: 'empty' }
  /** The names with their values or positions. */
  | { kind: 'enumeration' | 'bits'; names: ReadonlyMap<string, number> }
  | { kind: 'identityref'; bases: string[] }
  | { kind: 'instance-identifier'; requireInstance: boolean }
  | { kind: 'union'; members: Type[] };

export interface DeclaredType {
  type: Type;
  /** The default of the nearest typedef that has one. */
  default?: Statement;
}
