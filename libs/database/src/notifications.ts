import { EventEmitter } from 'node:events';
import { log, messageOf } from '@trunkline/runtime';
import pg from 'pg';

const RECONNECT_MS = 500;

/** The process's one LISTEN connection. After a reconnect everybody is woken, since calls may have been missed. */
export class Notifications {
  private readonly listeners = new EventEmitter().setMaxListeners(0);
  private client: pg.Client | undefined;
  private retry: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly url: string) {}

  on(name: string, wake: () => void): void {
    this.listeners.on(name, wake);
  }

  async connect(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.url,
      keepAlive: true,
      connectionTimeoutMillis: 10_000,
    });
    this.client = client;
    client.on('notification', ({ payload }) => this.listeners.emit(payload ?? ''));
    client.on('error', (error) => this.reconnect(client, error));
    try {
      await client.connect();
      await client.query('LISTEN trunkline');
      for (const name of this.listeners.eventNames()) this.listeners.emit(name);
    } catch (error) {
      this.reconnect(client, error);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.retry);
    await this.client?.end();
  }

  private reconnect(lost: pg.Client, error: unknown): void {
    if (this.closed || this.client !== lost) return;
    log.warn({ reason: messageOf(error) }, 'lost the database notification connection');
    this.client = undefined;
    lost.end().catch(() => undefined);
    this.retry = setTimeout(() => void this.connect(), RECONNECT_MS);
  }
}
