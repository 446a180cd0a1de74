import { SchemaError } from '../errors';
import { checkGrammar } from '../syntax/grammar';
import { parseModules, type YangSource } from '../syntax/parser';
import { all, argumentOf, describe, required, splitName, type Statement } from '../syntax/statement';

export interface Module {
  name: string;
  /** Empty if the module has none. */
  revision: string;
  namespace: string;
  prefix: string;
}

type DefinitionKeyword = 'typedef' | 'grouping' | 'identity' | 'feature' | 'extension';
const DEFINITIONS = new Set(['typedef', 'grouping', 'identity', 'feature', 'extension']);

interface Linked {
  module: Module;
  /** The top-level statements of the module and of its submodules. */
  body: Statement[];
  definitions: Map<string, Statement>;
}

const MAX_IMPORT_CHAIN = 200;

const revisionOf = (top: Statement): string =>
  all(top.children, 'revision').reduce((newest, { argument }) => (argument > newest ? argument : newest), '');

/** Modules linked by their imports and includes. It says what a name means where it is written. */
export class ModuleSet {
  /** Every revision of every module. */
  readonly modules: Linked[];
  /** The newest revision of each module. Older ones only lend their types and groupings. */
  readonly implemented = new Map<string, Linked>();
  /** By name, newest first. */
  private readonly texts: Map<string, Statement[]>;
  private readonly linked = new Map<Statement, Linked>();
  private readonly prefixes = new Map<Statement, Map<string, Linked>>();
  private readonly owners = new Map<Statement, Linked>();
  private readonly scopes = new Map<Statement, Map<string, Statement>>();
  private readonly linking: Statement[] = [];

  constructor(sources: readonly YangSource[]) {
    const tops = parseModules(sources);
    for (const top of tops) checkGrammar(top);
    tops.sort(
      (one, other) => compare(one.argument, other.argument) || compare(revisionOf(other), revisionOf(one)),
    );
    this.texts = Map.groupBy(tops, (top) => top.argument);
    for (const [index, top] of tops.entries()) {
      const previous = tops[index - 1];
      if (previous?.argument === top.argument && revisionOf(previous) === revisionOf(top))
        throw new SchemaError(top, `${describe(top)} is also in ${previous.file}, with the same revision`);
      if (top.keyword === 'submodule') this.textOf(required(top, 'belongs-to'), 'module');
    }
    this.modules = all(tops, 'module').map((top) => this.link(top));
    for (const linked of this.modules)
      if (!this.implemented.has(linked.module.name)) this.implemented.set(linked.module.name, linked);
  }

  /** The module that a prefix stands for at a statement; without a prefix, the statement's own. */
  moduleAt(statement: Statement, prefix?: string): Module {
    return this.linkedAt(statement, prefix).module;
  }

  /** The module names behind all prefixes in a statement's file. */
  prefixesAt(statement: Statement): Map<string, string> {
    const known = this.prefixes.get(topOf(statement)) ?? [];
    return new Map([...known].map(([prefix, { module }]) => [prefix, module.name]));
  }

  definition(keyword: DefinitionKeyword, at: Statement, reference = at.argument): Statement {
    const [prefix, name] = splitName(reference);
    const linked = this.linkedAt(at, prefix);
    const key = `${keyword} ${name}`;
    let found: Statement | undefined;
    if (linked === this.linkedAt(at))
      for (let scope = at.parent; scope?.parent && !found; scope = scope.parent)
        found = this.scopeOf(scope).get(key);
    found ??= linked.definitions.get(key);
    if (!found) throw new SchemaError(at, `there is no ${key} in module ${linked.module.name}`);
    return found;
  }

  private scopeOf(statement: Statement): Map<string, Statement> {
    const scope = this.scopes.get(statement) ?? definitionsIn(statement.children);
    this.scopes.set(statement, scope);
    return scope;
  }

  private linkedAt(statement: Statement, prefix?: string): Linked {
    const top = topOf(statement);
    const linked = prefix === undefined ? this.owners.get(top) : this.prefixes.get(top)?.get(prefix);
    if (!linked) throw new SchemaError(statement, `the prefix "${prefix ?? ''}" is not imported`);
    return linked;
  }

  private link(top: Statement): Linked {
    const known = this.linked.get(top);
    if (known) return known;
    if (this.linking.includes(top) || this.linking.length > MAX_IMPORT_CHAIN) {
      const chain = [...this.linking, top].map(({ argument }) => argument).join(' > ');
      throw new SchemaError(top, `the imports go in a circle, or too deep: ${chain}`);
    }
    this.linking.push(top);
    const parts = this.withSubmodules(top);
    const body = [...parts].flatMap((part) => part.children);
    const module = {
      name: top.argument,
      revision: revisionOf(top),
      namespace: required(top, 'namespace').argument,
      prefix: required(top, 'prefix').argument,
    };
    const linked = { module, body, definitions: definitionsIn(body) };
    for (const part of parts) {
      // A submodule that several revisions include goes with the newest, which is linked by name.
      if (this.owners.has(part) && this.texts.get(top.argument)?.[0] !== top) continue;
      const self = part === top ? top : required(part, 'belongs-to');
      const prefixes = new Map([[required(self, 'prefix').argument, linked]]);
      for (const imported of all(part.children, 'import')) {
        const prefix = required(imported, 'prefix');
        if (prefixes.has(prefix.argument)) throw new SchemaError(prefix, `${describe(prefix)} is used twice`);
        prefixes.set(prefix.argument, this.link(this.textOf(imported, 'module')));
      }
      this.prefixes.set(part, prefixes);
      this.owners.set(part, linked);
    }
    this.linking.pop();
    this.linked.set(top, linked);
    return linked;
  }

  private withSubmodules(top: Statement): Set<Statement> {
    const parts = new Set([top]);
    for (const part of parts) {
      for (const include of all(part.children, 'include')) {
        const submodule = this.textOf(include, 'submodule');
        if (required(submodule, 'belongs-to').argument !== top.argument)
          throw new SchemaError(include, `${describe(submodule)} does not belong to ${top.argument}`);
        parts.add(submodule);
      }
    }
    return parts;
  }

  private textOf(reference: Statement, keyword: 'module' | 'submodule'): Statement {
    const revision = argumentOf(reference.children, 'revision-date');
    const candidates = all(this.texts.get(reference.argument) ?? [], keyword);
    const found = candidates.find((top) => revision === undefined || revisionOf(top) === revision);
    if (found) return found;
    const present = candidates.map((top) => revisionOf(top) || 'one without a revision').join(', ');
    const wanted = `${keyword} ${reference.argument}${revision ? `@${revision}` : ''}`;
    throw new SchemaError(reference, `${wanted} is not among the files${present && `; there is ${present}`}`);
  }
}

const compare = (one: string, other: string): number => Number(one > other) - Number(one < other);

function topOf(statement: Statement): Statement {
  let top = statement;
  while (top.parent) top = top.parent;
  return top;
}

function definitionsIn(statements: Statement[]): Map<string, Statement> {
  const definitions = new Map<string, Statement>();
  for (const statement of statements) {
    if (!DEFINITIONS.has(statement.keyword)) continue;
    const name = describe(statement);
    if (definitions.has(name)) throw new SchemaError(statement, `${name} is defined twice`);
    definitions.set(name, statement);
  }
  return definitions;
}
