import { scalarText } from '../data/json-text';
import { DataError, excerpt } from '../errors';
import type { Type } from '../types/type';
import { membersFor, readValue, Refusal } from '../types/values';
import type { Expression, Step, XPath } from './expression';
import { type Focus, FUNCTIONS } from './functions';
import {
  ALONG,
  asBoolean,
  asNodes,
  asNumber,
  inDocumentOrder,
  type Instance,
  pathOf,
  rootOf,
  textOf,
  type XValue,
} from './instance';
import { parseXPath } from './parser';

/** Bounds the time for which one document's constraints can hold up the process, to some seconds. */
const MAX_VISITS = 100_000_000;
const VISITS_PER_EXPRESSION = 10;

type Atom = string | number | boolean;

interface Scope extends Focus {
  /** The module of names without a prefix. In an instance-identifier there is none: each takes its parent's. */
  module: string | undefined;
}

const ARITHMETIC: Partial<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  div: (left, right) => left / right,
  mod: (left, right) => left % right,
};

/** Evaluates XPath on one tree of instances. */
export class Evaluator {
  private visits = 0;
  /** Leafrefs without predicates reach the same nodes from many leaves: by where they turn down, then by value. */
  private readonly targets = new Map<Type, Map<Instance, Map<string, Instance[]>>>();

  evaluate(xpath: XPath, node: Instance, module: string | undefined): XValue {
    const dereference = (from: Instance): Instance[] =>
      referencesOf(from).flatMap((type) => this.follow(from, type));
    try {
      return this.value(xpath.root, {
        node,
        position: 1,
        size: 1,
        current: node,
        xpath,
        module,
        dereference,
      });
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new DataError(pathOf(node), `a pattern in ${excerpt(xpath.text)} is not valid: ${error.message}`);
    }
  }

  /** The nodes to which a leafref or instance-identifier points. */
  follow(leaf: Instance, type: Type): Instance[] {
    const { module, schema } = leaf.schema;
    if (type.kind === 'instance-identifier') {
      const names = new Map([...schema.modules.keys()].map((name) => [name, name]));
      return asNodes(this.evaluate(parseXPath(textOf(leaf), names), leaf, undefined));
    }
    if (type.kind !== 'leafref') return [];
    const byStart = this.targets.get(type) ?? new Map<Instance, Map<string, Instance[]>>();
    const start = turningPoint(leaf, type.path.root);
    const byValue =
      byStart.get(start) ?? Map.groupBy(asNodes(this.evaluate(type.path, leaf, module.name)), textOf);
    if (start !== leaf) this.targets.set(type, byStart.set(start, byValue));
    return byValue.get(textOf(leaf)) ?? [];
  }

  private value(expression: Expression, scope: Scope): XValue {
    this.spend(VISITS_PER_EXPRESSION, scope);
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'operation':
        return this.operate(expression, scope);
      case 'call': {
        const [subject = [scope.node], ...rest] = expression.arguments.map((one) => this.value(one, scope));
        return FUNCTIONS[expression.name]?.[2](scope, subject, ...rest) ?? false;
      }
      case 'filter':
        return this.filter(asNodes(this.value(expression.subject, scope)), expression.predicates, scope);
      case 'path': {
        const { start, steps } = expression;
        const from =
          typeof start === 'string'
            ? [start === 'root' ? rootOf(scope.node) : scope.node]
            : this.value(start, scope);
        return steps.reduce(
          (nodes, step) => inDocumentOrder(nodes.flatMap((node) => this.step(node, step, scope))),
          asNodes(from),
        );
      }
    }
  }

  private step(from: Instance, { axis, test, name, module, predicates }: Step, scope: Scope): Instance[] {
    if (test === 'text') return from.value === undefined ? [] : this.filter([from], predicates, scope);
    const candidates = ALONG[axis](from);
    this.spend(candidates.length, scope);
    const wanted = module ?? (name && (scope.module ?? from.schema.module.name));
    const passes = ({ schema, parent }: Instance): boolean =>
      test === 'element' &&
      (!name || schema.name === name) &&
      (!wanted || schema.module.name === wanted) &&
      !!parent;
    return this.filter(test === 'node' ? candidates : candidates.filter(passes), predicates, scope);
  }

  private filter(nodes: Instance[], predicates: Expression[], scope: Scope): Instance[] {
    return predicates.reduce(
      (kept, predicate) =>
        kept.filter((node, index) => {
          const value = this.value(predicate, { ...scope, node, position: index + 1, size: kept.length });
          return typeof value === 'number' ? value === index + 1 : asBoolean(value);
        }),
      nodes,
    );
  }

  private operate(operation: Extract<Expression, { kind: 'operation' }>, scope: Scope): XValue {
    const { operator } = operation;
    const left = this.value(operation.left, scope);
    if (operator === 'or' || operator === 'and')
      return asBoolean(asBoolean(left) === (operator === 'or') ? left : this.value(operation.right, scope));
    const right = this.value(operation.right, scope);
    if (operator === '|') return inDocumentOrder([...asNodes(left), ...asNodes(right)]);
    const calculate = ARITHMETIC[operator];
    if (calculate) return calculate(asNumber(left), asNumber(right));
    const [lefts, rights] = [atomsOf(left, right, scope), atomsOf(right, left, scope)];
    this.spend(lefts.length * rights.length, scope);
    return lefts.some((one) => rights.some((other) => compare(operator, one, other)));
  }

  private spend(visits: number, { current, xpath }: Scope): void {
    if ((this.visits += visits) > MAX_VISITS)
      throw new DataError(
        pathOf(current),
        `${excerpt(xpath.text)} costs too much to check on this much data`,
      );
  }
}

/** The types, of a leaf or of its union, that accept its value. */
export const referencesOf = ({ schema, value }: Instance): Type[] =>
  schema.type.kind === 'union' ? membersFor(schema, value ?? null, schema.type.members) : [schema.type];

/** The node from which a plain path only goes down; for any other path, the leaf itself. */
function turningPoint(leaf: Instance, path: Expression): Instance {
  if (path.kind !== 'path' || path.steps.some(({ predicates }) => predicates.length > 0)) return leaf;
  if (path.start !== 'context') return path.start === 'root' ? rootOf(leaf) : leaf;
  const ups = path.steps.findIndex(({ axis }) => axis !== 'parent');
  return ALONG['ancestor-or-self'](leaf)[ups] ?? leaf;
}

/** One side of a comparison. A string beside a leaf is read by the leaf's type, so `pre:fix` equals its identity. */
function atomsOf(value: XValue, other: XValue, { xpath }: Scope): Atom[] {
  if (Array.isArray(value)) return typeof other === 'boolean' ? [value.length > 0] : value.map(textOf);
  const [leaf] = asNodes(other);
  if (typeof value !== 'string' || leaf?.value === undefined) return [value];
  const moduleOf = (prefix = ''): string | undefined => xpath.prefixes.get(prefix);
  const canonical = readValue(leaf.schema, value, { form: 'text', moduleOf });
  return [canonical instanceof Refusal ? value : (scalarText(canonical) ?? value)];
}

function compare(operator: string, left: Atom, right: Atom): boolean {
  if (operator === '=' || operator === '!=') {
    const has = (type: string): boolean => typeof left === type || typeof right === type;
    const convert = has('boolean') ? asBoolean : has('number') ? asNumber : String;
    return (convert(left) === convert(right)) === (operator === '=');
  }
  const [one, other] = [asNumber(left), asNumber(right)];
  return (operator.startsWith('<') ? one < other : one > other) || (operator.endsWith('=') && one === other);
}
