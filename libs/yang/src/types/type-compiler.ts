import { messageOf, own } from '@trunkline/runtime';
import { excerpt, SchemaError } from '../errors';
import { Definitions } from '../modules/definitions';
import type { Features } from '../modules/features';
import { identityName } from '../modules/identities';
import type { ModuleSet } from '../modules/module-set';
import { all, argumentOf, describe, first, required, type Statement } from '../syntax/statement';
import type { XPath } from '../xpath/expression';
import { between, narrow } from './numbers';
import { ANY_STRING, type DeclaredType, type NumberType, type Pattern, type Type } from './type';
import { xsdMatcher } from './xsd-pattern';

const MAX_UNION_MEMBERS = 1000;

function numberType(name: string, bits: number, fractionDigits = 0): NumberType {
  const size = 2n ** BigInt(bits);
  const low = name.startsWith('u') ? 0n : -size / 2n;
  const range = between(low, low + size - 1n, fractionDigits);
  return { kind: 'number', name, fractionDigits, quoted: bits === 64, range };
}

/** The built-in types that are complete without substatements. */
const PLAIN: Record<string, Type> = {
  ...Object.fromEntries(
    [8, 16, 32, 64].flatMap((bits) =>
      [`int${bits}`, `uint${bits}`].map((name) => [name, numberType(name, bits)]),
    ),
  ),
  string: ANY_STRING,
  binary: { kind: 'binary', length: ANY_STRING.length },
  boolean: { kind: 'boolean' },
  empty: { kind: 'empty' },
  'instance-identifier': { kind: 'instance-identifier', requireInstance: true },
};

/** What completes each of the other built-in types. */
const SPECIFIED_BY: Record<string, string> = {
  decimal64: 'fraction-digits',
  enumeration: 'enum',
  bits: 'bit',
  identityref: 'base',
  leafref: 'path',
  union: 'type',
};

const RESTRICTED_BY: Partial<Record<Type['kind'], string[]>> = {
  number: ['range'],
  string: ['length', 'pattern'],
  binary: ['length'],
  enumeration: ['enum'],
  bits: ['bit'],
  leafref: ['require-instance'],
  'instance-identifier': ['require-instance'],
};

/** Follows `type` statements through their typedefs, gathering restrictions. Leafrefs are bound later, per leaf. */
export class TypeCompiler {
  private readonly types = new Definitions((statement) => this.declare(statement));

  constructor(
    private readonly modules: ModuleSet,
    private readonly features: Features,
    private readonly xpathOf: (statement: Statement) => XPath,
  ) {}

  compile(statement: Statement): DeclaredType {
    return this.types.of(statement);
  }

  private declare(statement: Statement): DeclaredType {
    const specifier = own(SPECIFIED_BY, statement.argument);
    if (specifier) required(statement, specifier);
    const builtIn = specifier ? this.specify(statement) : own(PLAIN, statement.argument);
    const base = builtIn ? { type: builtIn } : this.derive(statement);
    for (const { keyword } of statement.children) {
      if (
        keyword !== specifier &&
        !keyword.includes(':') &&
        !RESTRICTED_BY[base.type.kind]?.includes(keyword)
      )
        throw new SchemaError(statement, `"${keyword}" does not apply to ${describe(statement)}`);
    }
    return { ...base, type: this.restrict(base.type, statement.children) };
  }

  private derive(statement: Statement): DeclaredType {
    const typedef = this.modules.definition('typedef', statement);
    const base = this.compile(required(typedef, 'type'));
    return { type: base.type, default: first(typedef.children, 'default') ?? base.default };
  }

  private specify(statement: Statement): Type {
    const { argument, children } = statement;
    switch (argument) {
      case 'decimal64':
        return numberType(argument, 64, Number(argumentOf(children, 'fraction-digits')));
      case 'enumeration':
        return { kind: argument, names: numbered(all(children, 'enum'), 'value', -(2 ** 31), 2 ** 31 - 1) };
      case 'bits':
        return { kind: argument, names: numbered(all(children, 'bit'), 'position', 0, 2 ** 32 - 1) };
      case 'identityref': {
        const bases = all(children, 'base').map((base) => this.modules.definition('identity', base));
        return { kind: argument, bases: bases.map((base) => identityName(this.modules, base)) };
      }
      case 'leafref':
        return { kind: argument, path: this.xpathOf(required(statement, 'path')), requireInstance: true };
      default: {
        const members = all(children, 'type')
          .map((member) => this.compile(member).type)
          .flatMap((type) => (type.kind === 'union' ? type.members : [type]));
        if (members.length > MAX_UNION_MEMBERS)
          throw new SchemaError(statement, `the union has more than ${MAX_UNION_MEMBERS} members`);
        return { kind: 'union', members };
      }
    }
  }

  private restrict(type: Type, restrictions: Statement[]): Type {
    if (restrictions.length === 0) return type;
    switch (type.kind) {
      case 'number':
        return { ...type, range: narrow(type.range, first(restrictions, 'range'), type.fractionDigits) };
      case 'string': {
        const patterns = [...type.patterns, ...all(restrictions, 'pattern').map(patternOf)];
        return { ...type, length: narrow(type.length, first(restrictions, 'length')), patterns };
      }
      case 'binary':
        return { ...type, length: narrow(type.length, first(restrictions, 'length')) };
      case 'enumeration':
      case 'bits':
        return {
          ...type,
          names: this.subset(type.names, all(restrictions, type.kind === 'bits' ? 'bit' : 'enum')),
        };
      case 'leafref':
      case 'instance-identifier': {
        const setting = argumentOf(restrictions, 'require-instance');
        return setting ? { ...type, requireInstance: setting === 'true' } : type;
      }
      default:
        return type;
    }
  }

  private subset(names: ReadonlyMap<string, number>, kept: Statement[]): ReadonlyMap<string, number> {
    if (kept.length === 0) return names;
    return new Map(
      kept
        .filter(({ children }) => this.features.allow(children))
        .map((statement) => {
          const number = names.get(statement.argument);
          if (number === undefined)
            throw new SchemaError(statement, `the base type has no ${describe(statement)}`);
          return [statement.argument, number];
        }),
    );
  }
}

function numbered(statements: Statement[], keyword: string, low: number, high: number): Map<string, number> {
  const names = new Map<string, number>();
  const used = new Set<number>();
  let highest: number | undefined;
  for (const statement of statements) {
    const number = Number(argumentOf(statement.children, keyword) ?? (highest ?? -1) + 1);
    if (names.has(statement.argument))
      throw new SchemaError(statement, `${describe(statement)} is defined twice`);
    if (used.has(number) || number < low || number > high)
      throw new SchemaError(statement, `the ${keyword} ${number} is taken or out of range`);
    names.set(statement.argument, number);
    used.add(number);
    highest = Math.max(highest ?? number, number);
  }
  return names;
}

function patternOf(statement: Statement): Pattern {
  const { argument: text, children } = statement;
  try {
    const inverted = first(children, 'modifier') !== undefined;
    return { text, inverted, message: argumentOf(children, 'error-message'), matches: xsdMatcher(text) };
  } catch (error) {
    throw new SchemaError(statement, `the pattern ${excerpt(text)} is not valid: ${messageOf(error)}`);
  }
}
