import { DomainError } from '@trunkline/runtime';
import { excerpt } from '@trunkline/yang';

export type Operator = '=' | '<' | '<=' | '>' | '>=' | 'contains';

export interface Condition {
  leaf: string;
  operator: Operator;
  value: string;
}

export interface Step {
  name: string;
  /** One of these must hold, with all its conditions. None means that every node passes. */
  alternatives: Condition[][];
  /** Names an entry of a list that has no keys. */
  number?: number;
}

export interface CpsPath {
  text: string;
  /** It begins with `//`. */
  anywhere: boolean;
  /** None for `/`. The last one also carries the `text()` and `contains` conditions. */
  steps: Step[];
  ancestor: Step[];
  attribute?: string;
}

export class PathError extends DomainError {
  constructor(path: string, problem: string) {
    super('invalid', `The path ${excerpt(path)} ${problem}`);
  }
}

export const isNumeral = (text: string): boolean => /^-?\d{1,40}(\.\d{1,40})?$/.test(text);

/** Text as a literal that means exactly that text. */
export const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
