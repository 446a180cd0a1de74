/** Runs work one piece at a time for each key, so that those who wait hold no database connection. */
export class Turns<Key> {
  private readonly lasts = new Map<Key, Promise<unknown>>();

  async take<Result>(key: Key, work: () => Promise<Result>): Promise<Result> {
    const turn = (this.lasts.get(key) ?? Promise.resolve()).then(work, work);
    this.lasts.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.lasts.get(key) === turn) this.lasts.delete(key);
    }
  }
}
