/** Collects the values of a statement while its text is put together. */
export class Parameters {
  readonly values: unknown[] = [];
  private readonly known = new Map<string, string>();

  /** Returns the placeholder. */
  add(value: unknown, type: string): string {
    const identity = JSON.stringify([type, value]);
    const placeholder = this.known.get(identity) ?? `$${this.values.push(value)}::${type}`;
    this.known.set(identity, placeholder);
    return placeholder;
  }
}
