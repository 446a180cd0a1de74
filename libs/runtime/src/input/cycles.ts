/** A cycle among things that depend on each other, as a path that ends where it starts. Unknown names are ignored. */
export function findCycle(dependencies: ReadonlyMap<string, readonly string[]>): string[] | undefined {
  const cleared = new Set<string>();
  const path: string[] = [];
  const visit = (name: string): string[] | undefined => {
    if (cleared.has(name)) return undefined;
    if (path.includes(name)) return [...path.slice(path.indexOf(name)), name];
    path.push(name);
    const cycle = firstCycle(dependencies.get(name) ?? []);
    path.pop();
    cleared.add(name);
    return cycle;
  };
  const firstCycle = (names: Iterable<string>): string[] | undefined =>
    Iterator.from(names)
      .map(visit)
      .find((cycle) => cycle !== undefined);
  return firstCycle(dependencies.keys());
}
