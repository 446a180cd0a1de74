import { excerpt, SchemaError } from '../errors';
import { all, type Statement } from '../syntax/statement';
import { Definitions } from './definitions';
import type { ModuleSet } from './module-set';

export type FeatureSwitch = (module: string, feature: string) => boolean;

const MAX_TOKENS = 200;

/** Decides `if-feature` statements. */
export class Features {
  private readonly features: Definitions<boolean>;

  constructor(
    private readonly modules: ModuleSet,
    isEnabled: FeatureSwitch,
  ) {
    this.features = new Definitions(
      (feature) =>
        this.allow(feature.children) && isEnabled(modules.moduleAt(feature).name, feature.argument),
    );
  }

  /** Whether every `if-feature` among these statements holds. */
  allow(statements: readonly Statement[]): boolean {
    return all(statements, 'if-feature').every((condition) => this.holds(condition));
  }

  holds(condition: Statement): boolean {
    const tokens = [...(condition.argument.match(/[()]|[^\s()]+/g) ?? [])];
    const fail = (): never => {
      throw new SchemaError(condition, `${excerpt(condition.argument)} is not a valid feature expression`);
    };
    const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
    const series = (operator: string, operand: () => boolean): boolean[] => {
      const values = [operand()];
      while (take(operator)) values.push(operand());
      return values;
    };
    const expression = (): boolean => series('or', () => series('and', factor).every(Boolean)).some(Boolean);
    const factor = (): boolean => {
      if (take('not')) return !factor();
      if (!take('('))
        return this.features.of(this.modules.definition('feature', condition, tokens.shift() ?? fail()));
      const value = expression();
      return take(')') ? value : fail();
    };
    if (tokens.length > MAX_TOKENS) fail();
    const value = expression();
    return tokens.length === 0 ? value : fail();
  }
}
