import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { CpsDataspace, SITE, SITE_MODEL, TestPlatform } from '@trunkline/testing';
import pg from 'pg';

let api, database;
let spaces = 0;
beforeAll(async () => {
  api = await TestPlatform.start(['cps']);
  database = new pg.Client(api.database.url);
  await database.connect();
});
afterAll(async () => {
  await database?.end();
  await api?.stop();
});

const dataspace = () =>
  CpsDataspace.create(api, `space${++spaces}`, { sites: SITE_MODEL, other: SITE_MODEL });
const day = (number) => `2026-01-0${number}T00:00:00.000+0000`;
const name = (anchor, value, query = {}) => anchor.send('PUT', 'nodes', query, { site: { name: value } });
const namesIn = ({ body }) => body.records.map(({ data }) => data['s:site']?.name);
const pastRows = async ({ name }) => {
  const text = `SELECT count(*)::int FROM cps.past_node p JOIN cps.anchor a ON a.id = p.anchor_id
    JOIN cps.dataspace d ON d.id = a.dataspace_id WHERE d.name = $1`;
  return (await database.query(text, [name])).rows[0].count;
};
/** Moves every change so far into the past, and sweeps. */
const age = async (space, interval) => {
  await database.query('UPDATE cps.change SET committed_at = committed_at - $1::interval', [interval]);
  await api.post(`/cps/api/v2/admin/dataspaces/${space.name}/actions/clean`);
};

describe('history', () => {
  it('has one record for each change, stores only what it touched, and outlives the anchor', async () => {
    const space = await dataspace();
    const anchor = await space.anchor('sites', { site: SITE });
    const renamed = { ...SITE, name: 'south' };
    await anchor.send('PUT', 'nodes', {}, { site: renamed });
    await anchor.send('PUT', 'nodes', {}, { site: renamed });
    await anchor.send('POST', 'nodes', {}, { site: {} });
    expect(await pastRows(space)).toBe(1);
    await api.delete(anchor.path());
    await api.delete(`${space.path()}/schema-sets/sites`);
    const record = (operation, data) => ({
      observedTimestamp: expect.stringMatching(/^\d{4}-.*\.\d{3}\+0000$/),
      timestamp: expect.any(String),
      operation,
      dataspace: space.name,
      schemaSet: 'sites',
      anchor: anchor.name,
      data,
    });
    expect((await anchor.history()).body).toEqual({
      records: [
        record('DELETE', {}),
        record('UPDATE', { 's:site': renamed }),
        record('CREATE', { 's:site': SITE }),
      ],
    });
  });

  it('filters by time and schema set and sorts either way, under both sets of names', async () => {
    const space = await dataspace();
    const [a, b, c] = [await space.anchor('sites'), await space.anchor('sites'), await space.anchor('other')];
    for (const [anchor, number] of [
      [a, 3],
      [b, 2],
      [a, 1],
      [b, 4],
      [c, 5],
    ])
      await name(anchor, `day${number}`, { 'observed-timestamp': day(number) });
    const found = async (query) =>
      namesIn(await api.get(`/cps-temporal/api/v1/dataspaces/${space.name}/anchors${query}`)).join(' ');
    expect(await found('/history?schema-set-name=sites')).toBe('day4 day3 day2 day1');
    expect(await found('?schemaSet=sites&sort=timestamp:asc,anchor:desc')).toBe('day1 day2 day3 day4');
    expect(await found('/history?schemaSet=sites&sort=anchor:asc,observed_timestamp:desc')).toBe(
      'day3 day1 day4 day2',
    );
    expect(await found(`/history?schemaSet=sites&observedTimestampAfter=${day(3)}`)).toBe('day4 day3');
    expect(await found(`/history?schemaSet=sites&after=2026-01-01T23:00:00-1:00&before=${day(4)}`)).toBe(
      'day3 day2',
    );
    expect(await found(`/history?schemaSet=sites&pointInTime=${day(9)}`)).toBe('');
  });

  it('pages by links in both directions, undisturbed by new changes', async () => {
    const anchor = await (await dataspace()).anchor('sites');
    for (const value of 'abcde') await name(anchor, value, { 'observed-timestamp': day(1) });
    const first = await anchor.history({ pageLimit: 2, simplePayloadFilter: '{"site":{}}' });
    await name(anchor, 'late', { 'observed-timestamp': day(1) });
    const second = await api.get(first.body.nextRecordsLink);
    const third = await api.get(second.body.nextRecordsLink);
    expect([first, second, third].map(namesIn)).toEqual([['e', 'd'], ['c', 'b'], ['a']]);
    expect([first.body.previousRecordsLink, third.body.nextRecordsLink]).toEqual([undefined, undefined]);
    expect((await api.get(third.body.previousRecordsLink)).body).toEqual(second.body);
    expect(namesIn(await anchor.history({ pageLimit: 2, pageNumber: 1 }))).toEqual(['d', 'c']);
  });

  it('names a bad parameter', async () => {
    const anchor = await (await dataspace()).anchor('sites');
    const bad = {
      pageLimit: 10_001,
      pageNumber: -1,
      sort: 'x:asc',
      simplePayloadFilter: '{',
      after: 'soon',
      cursor: 'x',
    };
    for (const [parameter, value] of Object.entries(bad))
      expect((await anchor.history({ [parameter]: value })).body).toMatchObject({
        status: '400',
        message: expect.stringContaining(parameter),
      });
  });

  it('records nothing while it is switched off, and keeps what it had', async () => {
    const space = await dataspace();
    const anchor = await space.anchor('sites', { site: { name: 'before' } });
    await space.configure({ history: false });
    for (const value of 'abc') await name(anchor, value);
    await space.configure({ history: true });
    await name(anchor, 'after');
    await age(space, '1 minute');
    expect(await pastRows(space)).toBe(4);
    await age(space, '1 hour');
    expect(await pastRows(space)).toBe(2);
    expect(namesIn(await anchor.history())).toEqual(['after', 'before']);
  });

  it('drops records after their retention, and in the end all that a deleted dataspace had', async () => {
    const space = await dataspace();
    expect((await space.configure({ retentionDays: 99_999 })).status).toBe(400);
    await space.configure({ retentionDays: 2 });
    const anchor = await space.anchor('sites', { site: SITE });
    await name(anchor, 'old');
    await age(space, '1 day');
    await name(anchor, 'young');
    await name(anchor, 'youngest');
    await age(space, '25 hours');
    expect(namesIn(await anchor.history())).toEqual(['youngest', 'young']);
    expect(await pastRows(space)).toBe(2);

    await api.delete(anchor.path());
    await age(space, '0');
    expect((await api.delete(`/cps/api/v2/dataspaces?dataspace-name=${space.name}`)).status).toBe(204);
    await age(await dataspace(), '1 hour');
    const { rows } = await database.query(
      `SELECT name FROM cps.dataspace WHERE deleted UNION ALL
       SELECT place FROM (SELECT anchor_id, place FROM cps.node UNION ALL SELECT anchor_id, place FROM cps.past_node) n
       WHERE anchor_id NOT IN (SELECT id FROM cps.anchor)`,
    );
    expect(rows).toEqual([]);
  });
});
