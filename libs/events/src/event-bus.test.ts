import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { Database, startEmbeddedPostgres } from '@trunkline/database';
import { DomainError, Lifecycle, log } from '@trunkline/runtime';
import { temporaryFolder, until } from '@trunkline/testing';
import { EventBus } from './event-bus';
import { enqueue, QueueWorker } from './ordered-queue';
import { ParkedMessages } from './parked';
import { eventsSchema } from './schema';

const folder = temporaryFolder();
const QUICKLY = { retries: 2, baseMs: 5 };
let server, database, lifecycle, bus, topic;

beforeAll(async () => {
  log.level = 'silent';
  server = await startEmbeddedPostgres(folder);
  database = await Database.open(server.url, [eventsSchema]);
});
beforeEach(() => {
  lifecycle = new Lifecycle();
  bus = new EventBus(database, lifecycle, []);
  topic = { name: crypto.randomUUID(), required: ['key'], keyOf: ({ key }) => key };
});
afterEach(() => lifecycle.stop());
afterAll(async () => {
  await database.close();
  await server.stop();
  rmSync(folder, { recursive: true });
});

const start = () => lifecycle.setUp().then(() => lifecycle.start());
const publish = (...events) =>
  database.transaction((transaction) => bus.publish(transaction, topic, ...events));

describe('the event bus on PostgreSQL', () => {
  it('delivers to each group in order per key, across replicas and retries', async () => {
    const seen = { one: [], two: [] };
    const stumbled = new Set();
    for (const group of ['one', 'one', 'two']) {
      const handler = async (event) => {
        await sleep(event.number % 3);
        if (event.number % 7 === 0 && stumbled.size < stumbled.add(group + event.number).size)
          throw new Error('not now');
        seen[group].push(event);
      };
      bus.subscribe(group, topic, handler, QUICKLY);
    }
    await start();
    const events = Array.from({ length: 60 }, (_, number) => ({ key: `key ${number % 4}`, number }));
    await publish(...events);
    await until(() => seen.one.length >= 60 && seen.two.length >= 60);
    const byKey = (list) => Object.groupBy(list, ({ key }) => key);
    expect([byKey(seen.one), byKey(seen.two)]).toEqual([byKey(events), byKey(events)]);
  });

  it('gives a group only the events that it selects, and says when it has handled them', async () => {
    const seen = [];
    const selection = { path: ['about', 'kind'], value: 'wanted' };
    bus.subscribe(
      'picky',
      topic,
      async ({ key }) => void seen.push(await sleep(50, key)),
      QUICKLY,
      selection,
    );
    await start();
    await publish(
      { key: 'a', about: { kind: 'other' } },
      { key: 'b', about: { kind: 'wanted' } },
      { key: 'c' },
    );
    await bus.caughtUp('picky', topic, 10_000);
    expect(seen).toEqual(['b']);
  });

  it('sends nothing from a transaction that rolls back', async () => {
    const seen = [];
    bus.subscribe('group', topic, async (event) => void seen.push(event.text));
    await start();
    const failing = database.transaction(async (transaction) => {
      bus.publish(transaction, topic, { key: 'k', text: 'undone' });
      await transaction.query('SELECT 1 / 0');
    });
    await expect(failing).rejects.toThrow('division by zero');
    await publish({ key: 'k', text: 'kept' });
    await until(() => seen.length > 0);
    expect(seen).toEqual(['kept']);
  });

  it('parks a poison message where it can be seen and retried, and goes on', async () => {
    const seen = [];
    let cured = false;
    const handler = async ({ text }) => {
      if (text === 'poison' && !cured) throw new DomainError('invalid', 'cannot stomach it');
      seen.push(text);
    };
    bus.subscribe('group', topic, handler);
    await start();
    await publish({ key: 'k', text: 'poison' }, { key: 'k', text: 'fine' });
    await until(() => seen.length === 1);

    const parked = new ParkedMessages(database);
    const [message] = await parked.list({});
    expect(message).toMatchObject({ reason: 'cannot stomach it', payload: { text: 'poison' } });
    cured = true;
    await parked.retry(message.id);
    await until(() => seen.length === 2);
    expect([seen, await parked.list({})]).toEqual([['fine', 'poison'], []]);
  });

  it('keeps events for a group that starts later', async () => {
    bus.retainFor('late', topic);
    await start();
    await publish({ key: 'k' });
    const seen = [];
    lifecycle = new Lifecycle();
    new EventBus(database, lifecycle, []).subscribe('late', topic, async (event) => void seen.push(event));
    await start();
    expect(await until(() => seen[0])).toEqual({ key: 'k' });
  });
});

describe('a queue', () => {
  it('serves other lanes while one hangs', async () => {
    const hanging = Promise.withResolvers();
    const seen = [];
    lifecycle.addWorker(
      new QueueWorker(database, 'lanes', QUICKLY, async (lane) =>
        lane === 'dead' ? hanging.promise : void seen.push(lane),
      ),
    );
    await start();
    const entries = [...Array(600).fill('dead'), 'alive'].map((lane, index) => ({
      key: String(index),
      lane,
      payload: lane,
    }));
    await database.transaction((transaction) => enqueue(transaction, 'lanes', entries));
    await until(() => seen.length > 0).finally(hanging.resolve);
    expect(seen).toEqual(['alive']);
  });
});
