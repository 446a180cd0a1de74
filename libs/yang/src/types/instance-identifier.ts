import { scalarText } from '../data/json-text';
import { childOf, qualifiedName, type Schema, type SchemaNode } from '../schema/schema';
import { type Notation, readValue, Refusal } from './values';

const NAME = String.raw`(?:([A-Za-z_][\w.-]*):)?([A-Za-z_][\w.-]*)`;
const STEP = new RegExp(`/${NAME}`, 'y');
const PREDICATE = new RegExp(
  String.raw`\[\s*(?:([1-9]\d*)|(?:\.|${NAME})\s*=\s*(?:'([^']*)'|"([^"]*)"))\s*\]`,
  'y',
);

interface InstanceStep {
  node: SchemaNode;
  position?: string;
  /** Key leaves, or the leaf-list itself, with their values. */
  values: [SchemaNode, string][];
}

/** The path in RFC 7951's form, if it can name one node of this schema. */
export function canonicalInstancePath(schema: Schema, text: string, notation: Notation): string | undefined {
  const steps = parse(schema, text.trim(), notation);
  return steps && render(steps, qualifiedName);
}

/** A canonical path as XML has it: every name prefixed, here with its module's name. */
export const xmlInstancePath = (schema: Schema, path: string): string =>
  render(parse(schema, path, { form: 'text' }) ?? [], ({ module, name }) => `${module.name}:${name}`);

function render(steps: InstanceStep[], nameOf: (node: SchemaNode) => string): string {
  return steps
    .map(({ node, position, values }) => {
      const predicates = values.map(([leaf, value]) => {
        const quote = value.includes("'") ? '"' : "'";
        return `[${leaf === node ? '.' : nameOf(leaf)}=${quote}${value}${quote}]`;
      });
      return `/${nameOf(node)}${position ? `[${position}]` : predicates.join('')}`;
    })
    .join('');
}

function parse(schema: Schema, text: string, { moduleOf }: Notation): InstanceStep[] | undefined {
  let at = 0;
  const match = (expression: RegExp): (string | undefined)[] | undefined => {
    expression.lastIndex = at;
    const found = expression.exec(text);
    at += found?.[0].length ?? 0;
    return found?.slice(1);
  };
  const find = (parent: SchemaNode, prefix: string | undefined, name = ''): SchemaNode | undefined =>
    childOf(parent, name, (prefix && moduleOf ? moduleOf(prefix) : (prefix ?? parent.module.name)) ?? '');

  const steps: InstanceStep[] = [];
  do {
    const [prefix, name] = match(STEP) ?? [];
    const node = find(steps.at(-1)?.node ?? schema.root, prefix, name);
    if (!node) return undefined;
    const step: InstanceStep = { node, values: [] };
    for (let predicate = match(PREDICATE); predicate; predicate = match(PREDICATE)) {
      const [position, keyPrefix, key, single, double] = predicate;
      step.position ??= position;
      if (position) continue;
      const leaf = key ? find(node, keyPrefix, key) : node;
      const value = leaf && readValue(leaf, single ?? double ?? '', { form: 'text', moduleOf });
      if (!leaf || value instanceof Refusal) return undefined;
      step.values.push([leaf, scalarText(value) ?? '']);
    }
    if (!picksOne(step)) return undefined;
    steps.push(step);
  } while (at < text.length);
  return steps;
}

function picksOne({ node, position, values }: InstanceStep): boolean {
  const many = node.kind === 'list' || node.kind === 'leaf-list';
  if (position) return many && !node.config && values.length === 0;
  const wanted = node.kind === 'leaf-list' ? [node] : node.keys;
  if (many && wanted.length === 0) return false;
  return values.length === wanted.length && wanted.every((key) => values.some(([leaf]) => leaf === key));
}
