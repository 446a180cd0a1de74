/** Builds a WHERE clause from optional filters, keeping their values out of the SQL text. */
export class Conditions {
  readonly values: unknown[] = [];
  private readonly clauses: string[] = [];

  /** Adds a clause unless a value is undefined. Each `?` in it stands for the next value. */
  add(clause: string, ...values: unknown[]): this {
    if (values.includes(undefined)) return this;
    this.clauses.push(clause.replaceAll('?', () => `$${this.values.push(values.shift())}`));
    return this;
  }

  get where(): string {
    return this.clauses.length > 0 ? `WHERE ${this.clauses.join(' AND ')}` : '';
  }

  /** The LIMIT and OFFSET clause, and all values including theirs. */
  page({ limit, offset }: { limit?: number; offset?: number }): [clause: string, values: unknown[]] {
    const count = this.values.length;
    return [`LIMIT $${count + 1} OFFSET $${count + 2}`, [...this.values, limit ?? null, offset ?? 0]];
  }
}
