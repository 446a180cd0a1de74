import { type CpsPath, LEVEL, parsePath } from '@trunkline/cps-path';
import { ChoiceField, FreeField, asList, parseInput, TextField } from '@trunkline/runtime';
import { invalid } from '../errors';

const MAX_PATHS = 50;

export class CompositeInput {
  @TextField({ maxLength: 16_000, description: 'Required at the top' }) cpsPath?: string;
  @ChoiceField(['and', 'or']) operator?: 'and' | 'or';
  @FreeField({ description: 'A list of objects like this one' }) conditions?: unknown;
}

interface Clause {
  /** Its index among the query's paths. A clause without one only groups its conditions. */
  path: number | undefined;
  operator: 'every' | 'some';
  conditions: Clause[];
}

/** The nodes of a path for which its conditions hold. One holds for a node if it selects it, or something under it. */
export class CompositeQuery {
  readonly paths: CpsPath[] = [];
  private readonly top: Clause;

  constructor(body: unknown) {
    this.top = this.read(body, '');
    if (this.top.path === undefined) throw invalid('cpsPath is required');
  }

  /** `matches` holds the places that each of `paths` selects. */
  evaluate(matches: string[][]): string[] {
    const selected = (clause: Clause): string[] => (matches[clause.path ?? 0] ?? []).filter(combined(clause));
    const combined = ({ operator, conditions }: Clause): ((place: string) => boolean) => {
      const tests = conditions.map(testOf);
      return (place) => tests.length === 0 || tests[operator]((test) => test(place));
    };
    const testOf = (clause: Clause): ((place: string) => boolean) => {
      if (clause.path === undefined) return combined(clause);
      const holders = new Set<string>();
      for (const place of selected(clause))
        for (let length = place.length; length >= 0; length -= LEVEL) holders.add(place.slice(0, length));
      return (place) => holders.has(place);
    };
    return selected(this.top);
  }

  private read(raw: unknown, where: string): Clause {
    const { cpsPath, operator, conditions } = parseInput(CompositeInput, raw, where);
    const path = cpsPath ? this.paths.push(parsePath(cpsPath)) - 1 : undefined;
    if (this.paths.length > MAX_PATHS) throw invalid(`A query may have at most ${MAX_PATHS} paths`);
    const inner = asList(conditions).map((one, index) =>
      this.read(one, `${where && `${where}.`}conditions[${index}]`),
    );
    if (path === undefined && inner.length === 0) throw invalid(`${where || 'The query'} needs a cpsPath`);
    return { path, operator: operator === 'or' ? 'some' : 'every', conditions: inner };
  }
}
