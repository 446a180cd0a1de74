import { SchemaError } from '../errors';
import { describe, type Statement } from '../syntax/statement';

const MAX_CHAIN = 100;

/** Works out something for each definition once, refusing definitions that depend on themselves. */
export class Definitions<Result> {
  private readonly results = new Map<Statement, Result>();
  private readonly open = new Set<Statement>();

  constructor(private readonly workOut: (definition: Statement) => Result) {}

  of(definition: Statement): Result {
    if (this.results.has(definition)) return this.results.get(definition) as Result;
    if (this.open.has(definition))
      throw new SchemaError(definition, `${describe(definition)} depends on itself`);
    if (this.open.size >= MAX_CHAIN)
      throw new SchemaError(definition, `definitions build on each other more than ${MAX_CHAIN} deep`);
    this.open.add(definition);
    const result = this.workOut(definition);
    this.open.delete(definition);
    this.results.set(definition, result);
    return result;
  }
}
