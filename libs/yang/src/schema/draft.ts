import { SchemaError } from '../errors';
import type { Module, ModuleSet } from '../modules/module-set';
import { splitName, type Statement } from '../syntax/statement';

/** A schema node while groupings, augments and deviations still change it. */
export interface Draft {
  keyword: string;
  name: string;
  /** The module whose namespace it is in. */
  module: Module;
  statement: Statement;
  /** Its substatements, after refinements and deviations. */
  properties: Statement[];
  /** The `when` of each uses or augment that put it here. */
  inheritedWhens: Statement[];
  children: Draft[];
  depth: number;
}

export type Parent = Pick<Draft, 'keyword' | 'children' | 'depth'>;

/** Follows a schema node identifier. In a grouping, the grouping's own names belong to the module `using` it. */
export function follow(modules: ModuleSet, from: Draft[], at: Statement, using?: Module): Draft | undefined {
  const path = at.argument.trim();
  if (path.startsWith('/') === Boolean(using))
    throw new SchemaError(at, `the path of this ${at.keyword} must be ${using ? 'relative' : 'absolute'}`);
  let found: Draft | undefined;
  for (const step of path.replace(/^\//, '').split('/')) {
    const [prefix, name] = splitName(step.trim());
    const written = modules.moduleAt(at, prefix);
    const module = using && written === modules.moduleAt(at) ? using : written;
    found = (found?.children ?? from).find(
      (draft) => draft.name === name && draft.module.name === module.name,
    );
    if (!found) return undefined;
  }
  return found;
}

export function missingTarget(at: Statement): never {
  throw new SchemaError(at, `the target of ${at.keyword} ${at.argument} does not exist`);
}
