export const AXES = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;
export type Axis = (typeof AXES)[number];

export interface Step {
  axis: Axis;
  /** `node` passes the root too, `text` only what has a value, and `none` nothing. */
  test: 'element' | 'node' | 'text' | 'none';
  /** Absent for a wildcard. */
  name?: string;
  /** Absent without a prefix. */
  module?: string;
  predicates: Expression[];
}

export type Expression =
  | { kind: 'literal'; value: string | number }
  | { kind: 'operation'; operator: string; left: Expression; right: Expression }
  | { kind: 'call'; name: string; arguments: Expression[] }
  | { kind: 'filter'; subject: Expression; predicates: Expression[] }
  | { kind: 'path'; start: 'root' | 'context' | Expression; steps: Step[] };

export interface XPath {
  text: string;
  root: Expression;
  /** Module names by prefix, for the identities in its strings. The empty prefix is the module that holds it. */
  prefixes: ReadonlyMap<string, string>;
}
