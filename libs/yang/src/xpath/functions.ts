import { qualifiedName } from '../schema/schema';
import { splitName, wordsOf } from '../syntax/statement';
import { typesOf } from '../types/values';
import { xsdMatcher } from '../types/xsd-pattern';
import type { XPath } from './expression';
import { asBoolean, asNodes, asNumber, asString, type Instance, textOf, type XValue } from './instance';

export interface Focus {
  node: Instance;
  position: number;
  size: number;
  /** Where the evaluation began. */
  current: Instance;
  xpath: XPath;
  dereference(node: Instance): Instance[];
}

/** `subject` is the first argument, or else the context node. */
type Implementation = (focus: Focus, subject: XValue, ...rest: XValue[]) => XValue;
type Entry = [least: number, most: number, run: Implementation];

const onStrings = (count: number, run: (...texts: string[]) => XValue, most = count): Entry => [
  count,
  most,
  (_, ...values) => run(...values.map(asString)),
];
const onNumber = (run: (value: number) => number): Entry => [1, 1, (_, value) => run(asNumber(value))];
const onFirstNode = (run: (node: Instance) => string): Entry => [
  0,
  1,
  (_, nodes) => asNodes(nodes).slice(0, 1).map(run).join(''),
];

const derivation = (orSelf: boolean): Entry => [
  2,
  2,
  ({ xpath, node: { schema } }, nodes, reference = '') => {
    const [prefix = '', name] = splitName(asString(reference));
    const base = `${xpath.prefixes.get(prefix) ?? prefix}:${name}`;
    return asNodes(nodes)
      .map(textOf)
      .some((identity) => (orSelf && identity === base) || schema.schema.identities.get(identity)?.has(base));
  },
];

function substring(_: Focus, text: XValue, start: XValue = 1, length: XValue = Infinity): string {
  const from = Math.round(asNumber(start));
  const to = from + Math.round(asNumber(length));
  return Array.from(asString(text))
    .filter((_character, index) => index + 1 >= from && index + 1 < to)
    .join('');
}

function translate(text = '', from = '', to = ''): string {
  const [sources, targets] = [Array.from(from), Array.from(to)];
  return Array.from(text, (one) =>
    sources.includes(one) ? (targets[sources.indexOf(one)] ?? '') : one,
  ).join('');
}

function enumValue(_: Focus, nodes: XValue): number {
  const [node] = asNodes(nodes);
  if (node?.value === undefined) return NaN;
  const [type] = typesOf(node.schema, node.value);
  return (type?.kind === 'enumeration' ? type.names.get(textOf(node)) : undefined) ?? NaN;
}

/** The functions of XPath 1.0 and of RFC 7950, with how many arguments each takes. */
export const FUNCTIONS: Record<string, Entry> = {
  last: [0, 0, ({ size }) => size],
  position: [0, 0, ({ position }) => position],
  count: [1, 1, (_, nodes) => asNodes(nodes).length],
  id: [1, 1, () => []],
  lang: [1, 1, () => false],
  'local-name': onFirstNode(({ schema }) => schema.name),
  name: onFirstNode(({ schema }) => qualifiedName(schema)),
  'namespace-uri': onFirstNode(({ schema }) => schema.module.namespace),
  string: [0, 1, (_, value) => asString(value)],
  concat: onStrings(2, (...texts) => texts.join(''), Infinity),
  'starts-with': onStrings(2, (text = '', part = '') => text.startsWith(part)),
  contains: onStrings(2, (text = '', part = '') => text.includes(part)),
  'substring-before': onStrings(2, (text = '', part = '') => text.slice(0, Math.max(0, text.indexOf(part)))),
  'substring-after': onStrings(2, (text = '', part = '') =>
    text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
  ),
  substring: [2, 3, substring],
  'string-length': onStrings(0, (text = '') => Array.from(text).length, 1),
  'normalize-space': onStrings(0, (text = '') => wordsOf(text).join(' '), 1),
  translate: onStrings(3, translate),
  boolean: [1, 1, (_, value) => asBoolean(value)],
  not: [1, 1, (_, value) => !asBoolean(value)],
  true: [0, 0, () => true],
  false: [0, 0, () => false],
  number: [0, 1, (_, value) => asNumber(value)],
  sum: [1, 1, (_, nodes) => asNodes(nodes).reduce((sum, node) => sum + asNumber([node]), 0)],
  floor: onNumber(Math.floor),
  ceiling: onNumber(Math.ceil),
  round: onNumber(Math.round),
  current: [0, 0, ({ current }) => [current]],
  deref: [
    1,
    1,
    (focus, nodes) =>
      asNodes(nodes)
        .slice(0, 1)
        .flatMap((node) => focus.dereference(node)),
  ],
  're-match': onStrings(2, (text = '', pattern = '') => xsdMatcher(pattern)(text)),
  'derived-from': derivation(false),
  'derived-from-or-self': derivation(true),
  'enum-value': [1, 1, enumValue],
  'bit-is-set': onStrings(2, (bits = '', bit = '') => wordsOf(bits).includes(bit)),
};
