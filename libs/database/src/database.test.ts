import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { log } from '@trunkline/runtime';
import { temporaryFolder, until } from '@trunkline/testing';
import { Database } from './database';
import { startEmbeddedPostgres } from './embedded/embedded-postgres';

const FIRST = { name: 'Items1000000000001', sql: 'CREATE TABLE shop.item (id integer PRIMARY KEY)' };
const shop = (...migrations) => [{ name: 'shop', migrations }];

const folder = temporaryFolder();
let server, database;

beforeAll(async () => {
  log.level = 'silent';
  server = await startEmbeddedPostgres(folder);
  database = await Database.open(server.url, shop(FIRST));
});
afterAll(async () => {
  await database.close();
  await server.stop();
  rmSync(folder, { recursive: true });
});

const INSERT = 'INSERT INTO shop.item VALUES ($1) RETURNING id';
const stored = async (from, to) =>
  (await database.query('SELECT id FROM shop.item WHERE id BETWEEN $1 AND $2 ORDER BY id', [from, to])).map(
    ({ id }) => id,
  );

describe('work that shares a commit', () => {
  it('gives each piece its own result', async () => {
    const ids = Array.from({ length: 40 }, (_, index) => 100 + index);
    const results = await Promise.all(ids.map((id) => database.query(INSERT, [id])));
    expect(results).toEqual(ids.map((id) => [{ id }]));
  });

  it('undoes all of a piece that fails, and none of its neighbours', async () => {
    const insert = (...ids) =>
      database.transaction((transaction) => ids.forEach((id) => transaction.write(INSERT, [id])));
    const results = await Promise.allSettled([
      insert(1, 2),
      insert(3, 3),
      database.query(`${INSERT} -- not yet prepared`, [4]),
    ]);
    expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    expect(await stored(1, 9)).toEqual([1, 2, 4]);
  });

  it('goes on while one piece waits for a lock', async () => {
    let blocked;
    await database.transaction(async (transaction) => {
      await transaction.query(INSERT, [20]);
      blocked = database.query(INSERT, [20]).catch((error) => error.code);
      await until(async () => (await database.query('SELECT FROM pg_locks WHERE NOT granted')).length > 0);
      await database.query(INSERT, [21]);
    });
    expect(await blocked).toBe('23505');
    expect(await stored(20, 29)).toEqual([20, 21]);
  });
});

describe('a transaction', () => {
  it('rolls back what it sent when its work throws', async () => {
    const failing = database.transaction(async (transaction) => {
      await transaction.query(INSERT, [30]);
      throw new Error('changed my mind');
    });
    await expect(failing).rejects.toThrow('changed my mind');
    expect(await stored(30, 39)).toEqual([]);
  });
});

describe('migrations', () => {
  it('are applied once although replicas start together, and keep the data', async () => {
    await database.query(INSERT, [40]);
    const second = { name: 'Notes1000000000002', sql: 'ALTER TABLE shop.item ADD note text' };
    const replicas = await Promise.all([1, 2, 3].map(() => Database.open(server.url, shop(FIRST, second))));
    await Promise.all(replicas.map((replica) => replica.close()));
    expect(await database.query('SELECT * FROM shop.item WHERE id = 40')).toEqual([{ id: 40, note: null }]);
  });
});

describe('connections', () => {
  it('come back after being cut, notifications included', async () => {
    let wakes = 0;
    database.listen('bell', () => wakes++);
    await database.scan(
      `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
       WHERE pid <> pg_backend_pid() AND (application_name = 'trunkline' OR query LIKE 'LISTEN%')`,
      [],
    );
    await until(() => wakes === 1);
    await database.transaction((transaction) => transaction.notify('bell'));
    expect(await until(() => wakes === 2)).toBe(true);
  });
});

describe('the embedded server', () => {
  it('refuses a second owner of its folder', async () => {
    await expect(startEmbeddedPostgres(folder)).rejects.toThrow('Another Trunkline is using');
  });

  it('listens on no network address', async () => {
    expect(await database.query('SHOW listen_addresses')).toEqual([{ listen_addresses: '' }]);
  });
});
