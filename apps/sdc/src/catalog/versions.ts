const natural = new Intl.Collator('en', { numeric: true });

/** 1.10 comes after 1.9. */
export const compareVersions = (one: string, other: string): number => natural.compare(one, other);

const majorOf = (version: string): number => Number.parseInt(version) || 0;

export const nextMajor = (taken: string[]): string => `${Math.max(0, ...taken.map(majorOf)) + 1}.0`;

export function nextMinor(from: string, taken: string[]): string {
  for (let minor = (Number.parseInt(from.split('.')[1] ?? '') || 0) + 1; ; minor++) {
    const version = `${majorOf(from)}.${minor}`;
    if (!taken.includes(version)) return version;
  }
}

export const freeVersion = (wanted: string, taken: string[]): string =>
  wanted !== '' && !taken.includes(wanted) ? wanted : nextMajor(taken);
