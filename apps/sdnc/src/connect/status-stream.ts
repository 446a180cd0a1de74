import { PassThrough, type Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { type Fields, Lifecycle } from '@trunkline/runtime';
import { LOGGED } from '../elements/status-log';
import { LOG_ENTRY } from './connect-lists';

const BATCH = 500;
/** Keeps proxies from closing a quiet stream, and is the safety net for a lost notification. */
const PULSE_MS = 15_000;

/** The connection log as server-sent events. A client that comes back with its last id misses nothing. */
@Injectable()
export class StatusStream {
  private readonly followers = new Map<PassThrough, () => void>();

  constructor(
    private readonly database: Database,
    lifecycle: Lifecycle,
  ) {
    database.listen(LOGGED, () => this.followers.forEach((wake) => wake()));
    lifecycle.addWorker({
      start: () => undefined,
      stop: () => {
        for (const stream of this.followers.keys()) stream.end();
        return Promise.resolve();
      },
    });
  }

  async follow(lastId: string | undefined): Promise<Readable> {
    const [newest] = await this.database.query<{ id: string | null }>(
      'SELECT max(position) AS id FROM sdnc.connection_log',
    );
    let position = /^\d{1,18}$/.test(lastId ?? '') ? lastId : (newest?.id ?? '0');
    const stream = new PassThrough();
    let [turn, isQueued] = [Promise.resolve(), false];
    const catchUp = async (): Promise<void> => {
      isQueued = false;
      // A reader that is behind is written to again when it has drained.
      if (stream.writableNeedDrain) return;
      const text = `SELECT ${LOG_ENTRY} FROM sdnc.connection_log WHERE position > $1 ORDER BY position LIMIT ${BATCH}`;
      const entries = await this.database.query<Fields & { id: string }>(text, [position]);
      position = entries.at(-1)?.id ?? position;
      if (stream.writable)
        stream.write(
          entries.map((entry) => `id: ${entry.id}\ndata: ${JSON.stringify(entry)}\n\n`).join('') || ':\n\n',
        );
      if (entries.length === BATCH) wake();
    };
    const wake = (): void => {
      if (!isQueued) turn = turn.then(catchUp).catch(() => void stream.destroy());
      isQueued = true;
    };
    const pulse = setInterval(wake, PULSE_MS);
    this.followers.set(stream, wake);
    stream.on('drain', wake).on('close', () => {
      clearInterval(pulse);
      this.followers.delete(stream);
    });
    wake();
    return stream;
  }
}
