import { log, messageOf } from '@trunkline/runtime';

/** Does a piece of work after each wake, one round at a time, and again after a pause if it fails. */
export class Repeater {
  private round: Promise<void> | undefined;
  private due = false;
  private failures = 0;
  private retry: NodeJS.Timeout | undefined;
  private stopped = false;

  constructor(
    private readonly subject: string,
    private readonly work: () => Promise<void>,
  ) {}

  readonly wake = (): void => {
    this.due = true;
    if (this.round || this.stopped) return;
    clearTimeout(this.retry);
    // Changes that arrive together are dealt with in one round.
    this.round = new Promise(setImmediate).then(() => this.run());
  };

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.retry);
    await this.round;
  }

  private async run(): Promise<void> {
    while (this.due && !this.stopped) {
      this.due = false;
      try {
        await this.work();
        this.failures = 0;
      } catch (error) {
        log.warn(
          { subject: this.subject, reason: messageOf(error) },
          'following a cluster failed and will be repeated',
        );
        clearTimeout(this.retry);
        this.retry = setTimeout(this.wake, Math.min(250 * 2 ** this.failures++, 30_000)).unref();
      }
    }
    this.round = undefined;
  }
}
