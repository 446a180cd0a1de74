import { all, type Statement } from '../syntax/statement';
import { Definitions } from './definitions';
import type { Features } from './features';
import type { ModuleSet } from './module-set';

/** Each identity, as `module:name`, with all those from which it is derived. */
export type Identities = ReadonlyMap<string, ReadonlySet<string>>;

export const identityName = (modules: ModuleSet, identity: Statement): string =>
  `${modules.moduleAt(identity).name}:${identity.argument}`;

export function collectIdentities(modules: ModuleSet, features: Features): Identities {
  const ancestors: Definitions<Set<string>> = new Definitions(
    (identity) =>
      new Set(
        all(identity.children, 'base').flatMap((reference) => {
          const base = modules.definition('identity', reference);
          return [identityName(modules, base), ...ancestors.of(base)];
        }),
      ),
  );
  return new Map(
    [...modules.implemented.values()]
      .flatMap(({ body }) => all(body, 'identity'))
      .filter((identity) => features.allow(identity.children))
      .map((identity) => [identityName(modules, identity), ancestors.of(identity)]),
  );
}
