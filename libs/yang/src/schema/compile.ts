import { messageOf } from '@trunkline/runtime';
import { excerpt, SchemaError } from '../errors';
import { Definitions } from '../modules/definitions';
import { Features, type FeatureSwitch } from '../modules/features';
import { collectIdentities } from '../modules/identities';
import { ModuleSet } from '../modules/module-set';
import type { YangSource } from '../syntax/parser';
import { type Statement, walk } from '../syntax/statement';
import { TypeCompiler } from '../types/type-compiler';
import type { XPath } from '../xpath/expression';
import { parseXPath } from '../xpath/parser';
import { Expansion } from './expansion';
import { LeafBinder } from './leaf-binder';
import { Schema } from './schema';
import { TreeBuilder } from './tree-builder';

/** Compiles YANG 1.0 and 1.1 modules, with every feature on unless `isEnabled` says otherwise. */
export function compileSchema(sources: readonly YangSource[], isEnabled: FeatureSwitch = () => true): Schema {
  const modules = new ModuleSet(sources);
  const features = new Features(modules, isEnabled);
  const expressions = new Definitions((statement) => compileXPath(modules, statement));
  const xpathOf = (statement: Statement): XPath => expressions.of(statement);
  const types = new TypeCompiler(modules, features, xpathOf);

  // What the data tree never reaches, such as an operation or an unused grouping, must be sound too.
  for (const statement of modules.modules.flatMap(({ body }) => body.flatMap((top) => [...walk(top)]))) {
    const { keyword } = statement;
    if (keyword === 'type') types.compile(statement);
    else if (keyword === 'uses') modules.definition('grouping', statement);
    else if (keyword === 'if-feature') features.holds(statement);
    else if (keyword === 'must' || keyword === 'when') xpathOf(statement);
    else if (keyword.includes(':')) modules.definition('extension', statement, keyword);
  }

  const schema = new Schema(
    new Map([...modules.implemented].map(([name, { module }]) => [name, module])),
    modules.modules.map(({ module }) => module),
    collectIdentities(modules, features),
  );
  const builder = new TreeBuilder(schema, features, xpathOf);
  builder.fill(schema.root, new Expansion(modules).run());
  new LeafBinder(modules, types, builder.drafts).run();
  return schema;
}

function compileXPath(modules: ModuleSet, statement: Statement): XPath {
  const prefixes = modules.prefixesAt(statement).set('', modules.moduleAt(statement).name);
  try {
    return parseXPath(statement.argument, prefixes);
  } catch (error) {
    throw new SchemaError(
      statement,
      `${excerpt(statement.argument)} is not valid XPath: ${messageOf(error)}`,
    );
  }
}
