/** Counts the calls that this process has under way to each target, and lines up those beyond its limit. */
export class CallSlots {
  private readonly targets = new Map<string, { used: number; limit: number; line: (() => void)[] }>();

  /** Those that have no slot free. */
  get busy(): string[] {
    return [...this.targets].filter(([, { used, limit }]) => used >= limit).map(([name]) => name);
  }

  tryTake(name: string, limit: number): boolean {
    const slots = this.targets.get(name) ?? { used: 0, limit, line: [] };
    this.targets.set(name, Object.assign(slots, { limit }));
    if (slots.used >= limit) return false;
    slots.used++;
    return true;
  }

  async take(name: string, limit: number): Promise<void> {
    if (!this.tryTake(name, limit))
      await new Promise<void>((resolve) => this.targets.get(name)?.line.push(resolve));
  }

  /** Resolves to whether the target was busy until now. */
  release(name: string): boolean {
    const slots = this.targets.get(name);
    if (!slots) return false;
    const next = slots.line.shift();
    next?.();
    return !next && slots.used-- >= slots.limit;
  }
}
