import { excerpt, SchemaError } from '../errors';
import { describe, required, type Statement, walk, wordsOf } from './statement';

const TEXTS = 'description? reference?';
const META = `status? ${TEXTS}`;
const NODE = `when? if-feature* ${META}`;
const SHORT_CASES = 'container* leaf* leaf-list* list* choice* anydata* anyxml*';
const DATA = `${SHORT_CASES} uses*`;
const SCOPE = `typedef* grouping* ${DATA}`;
const OPERATIONS = 'action* notification*';
const BODY = `yang-version? import* include* organization? contact? revision* extension* feature* identity*
  augment* rpc* notification* deviation* ${SCOPE} ${TEXTS}`;
const LIMITS = 'min-elements? max-elements?';
const RESTRICTION = `error-message? error-app-tag? ${TEXTS}`;
const OPERATION = `if-feature* typedef* grouping* input? output? ${META}`;
const ANY = `must* config? mandatory? ${NODE}`;

const NAME = /^[A-Za-z_][\w.-]*$/;
const REFERENCE = /^([A-Za-z_][\w.-]*:)?[A-Za-z_][\w.-]*$/;
const BOOLEAN = /^(true|false)$/;
const DATE = /^\d{4}-\d\d-\d\d$/;
const FILLED = /\S/;
const FREE = /^/;

/** Each keyword's argument, and its substatements: `?` is at most once, `*` any number, no mark exactly once. */
const RULES: Record<string, [argument: RegExp, substatements?: string]> = {
  module: [NAME, `namespace prefix ${BODY}`],
  submodule: [NAME, `belongs-to ${BODY}`],
  import: [NAME, `prefix revision-date? ${TEXTS}`],
  include: [NAME, `revision-date? ${TEXTS}`],
  'belongs-to': [NAME, 'prefix'],
  revision: [DATE, TEXTS],
  extension: [NAME, `argument? ${META}`],
  argument: [NAME, 'yin-element?'],
  feature: [NAME, `if-feature* ${META}`],
  identity: [NAME, `base* if-feature* ${META}`],
  typedef: [NAME, `type units? default? ${META}`],
  type: [
    REFERENCE,
    'base* bit* enum* fraction-digits? length? path? pattern* range? require-instance? type*',
  ],
  enum: [/^\S(.*\S)?$/s, `if-feature* value? ${META}`],
  bit: [NAME, `if-feature* position? ${META}`],
  range: [FILLED, RESTRICTION],
  length: [FILLED, RESTRICTION],
  pattern: [FREE, `modifier? ${RESTRICTION}`],
  must: [FILLED, RESTRICTION],
  when: [FILLED, TEXTS],
  container: [NAME, `must* presence? config? ${NODE} ${SCOPE} ${OPERATIONS}`],
  list: [NAME, `must* key? unique* config? ordered-by? ${LIMITS} ${NODE} ${SCOPE} ${OPERATIONS}`],
  leaf: [NAME, `type units? default? ${ANY}`],
  'leaf-list': [NAME, `type units? default* must* config? ordered-by? ${LIMITS} ${NODE}`],
  choice: [NAME, `default? config? mandatory? case* ${NODE} ${SHORT_CASES}`],
  case: [NAME, `${NODE} ${DATA}`],
  anydata: [NAME, ANY],
  anyxml: [NAME, ANY],
  grouping: [NAME, `${META} ${SCOPE} ${OPERATIONS}`],
  uses: [REFERENCE, `refine* augment* ${NODE}`],
  refine: [FILLED, `if-feature* must* presence? default* config? mandatory? ${LIMITS} ${TEXTS}`],
  augment: [FILLED, `case* ${NODE} ${DATA} ${OPERATIONS}`],
  rpc: [NAME, OPERATION],
  action: [NAME, OPERATION],
  input: [/^$/, `must* ${SCOPE}`],
  output: [/^$/, `must* ${SCOPE}`],
  notification: [NAME, `if-feature* must* ${META} ${SCOPE}`],
  deviation: [FILLED, `deviate* ${TEXTS}`],
  deviate: [
    /^(not-supported|add|replace|delete)$/,
    `config? default* mandatory? must* type? unique* units? ${LIMITS}`,
  ],
  'yang-version': [/^1(\.[01])?$/],
  namespace: [FILLED],
  prefix: [NAME],
  'revision-date': [DATE],
  base: [REFERENCE],
  'if-feature': [FILLED],
  status: [/^(current|deprecated|obsolete)$/],
  config: [BOOLEAN],
  mandatory: [BOOLEAN],
  'require-instance': [BOOLEAN],
  'yin-element': [BOOLEAN],
  'ordered-by': [/^(user|system)$/],
  'min-elements': [/^\d+$/],
  'max-elements': [/^([1-9]\d*|unbounded)$/],
  'fraction-digits': [/^([1-9]|1[0-8])$/],
  value: [/^-?\d+$/],
  position: [/^\d+$/],
  modifier: [/^invert-match$/],
  key: [FILLED],
  unique: [FILLED],
  path: [FILLED],
  default: [FREE],
  units: [FREE],
  presence: [FREE],
  description: [FREE],
  reference: [FREE],
  organization: [FREE],
  contact: [FREE],
  'error-message': [FREE],
  'error-app-tag': [FREE],
};

const GRAMMAR = new Map(
  Object.entries(RULES).map(([keyword, [argument, substatements = '']]) => {
    const words = wordsOf(substatements);
    const repeats = new Map(words.map((word) => [word.replace(/[?*]$/, ''), word.endsWith('*')]));
    return [keyword, { argument, repeats, needs: words.filter((word) => !/[?*]$/.test(word)) }];
  }),
);

/** Checks that each statement stands where YANG allows it, as often as allowed, with a well-formed argument. */
export function checkGrammar(module: Statement): void {
  if (module.keyword !== 'module' && module.keyword !== 'submodule')
    throw new SchemaError(module, `expected a module or submodule, not ${excerpt(module.keyword)}`);
  for (const statement of walk(module)) {
    const rule = GRAMMAR.get(statement.keyword);
    if (!rule) continue;
    if (!rule.argument.test(statement.argument))
      throw new SchemaError(statement, `${excerpt(statement.argument)} is not a valid ${statement.keyword}`);
    const seen = new Set<string>();
    for (const child of statement.children) {
      if (child.keyword.includes(':')) continue;
      const repeats = rule.repeats.get(child.keyword);
      if (repeats === undefined)
        throw new SchemaError(child, `${excerpt(child.keyword)} is not allowed in ${describe(statement)}`);
      if (!repeats && seen.has(child.keyword))
        throw new SchemaError(child, `${describe(statement)} has more than one "${child.keyword}"`);
      seen.add(child.keyword);
    }
    for (const keyword of rule.needs) required(statement, keyword);
  }
}
