import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import { readBody } from './body';
import { findCycle } from './cycles';
import { BooleanField, InstantField, IntegerField, ListField, TextField } from './fields';
import { parseInput } from './validation';

const read = (bytes, headers = {}, options = {}) =>
  readBody(Readable.from([Buffer.from(bytes)]), headers, options);
const TEXT = '{\r\n"city": "Zürich"}';

describe('the body reader', () => {
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`), {}],
    ['UTF-16LE with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le'), {}],
    ['UTF-16BE with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16(), {}],
    ['UTF-16LE without a mark', Buffer.from(TEXT, 'utf16le'), {}],
    [
      'a declared charset',
      Buffer.from(TEXT, 'latin1'),
      { 'content-type': 'application/json; charset="ISO-8859-1"' },
    ],
    ["curl's default content type", TEXT, { 'content-type': 'application/x-www-form-urlencoded' }],
    ['gzip', gzipSync(TEXT), { 'content-encoding': 'gzip' }],
  ])('reads %s', async (_name, bytes, headers) => {
    expect(await read(bytes, headers)).toEqual({ city: 'Zürich' });
  });

  it.each([
    ['an undeclared code page', Buffer.from(TEXT, 'latin1'), 'Line 2 is not valid UTF-8'],
    ['a NUL', '{"a":{"b":"\\u0000"}}', 'a.b holds a NUL'],
    ['half a surrogate pair', '{"a":"\\ud800"}', 'half a surrogate pair'],
    ['deep nesting', '['.repeat(100_000) + ']'.repeat(100_000), 'nested deeper than 64'],
    ['a prototype key', '{"__proto__":{}}', '__proto__'],
    ['too many bytes', ' '.repeat(2 ** 20 + 1), 'larger than the limit of 1 MiB'],
  ])('names the cause for %s', async (_name, bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });

  it('applies the limit to what gzip unpacks to', async () => {
    await expect(read(gzipSync(' '.repeat(2 ** 22)), { 'content-encoding': 'gzip' })).rejects.toThrow(
      'limit of 1 MiB',
    );
  });

  it('does not echo the text around a syntax error', async () => {
    const error = await read('{"password": hunter2}').catch((thrown) => thrown);
    expect(error.message).toMatch(/^Not valid JSON/);
    expect(error.message).not.toContain('hunter2');
  });
});

describe('parseInput', () => {
  class Line {
    @TextField({ required: true }) id;
  }
  class Input {
    @BooleanField() flag;
    @IntegerField() count;
    @InstantField() at;
    @ListField(Line) lines;
  }

  it('takes values as people send them and drops the rest', () => {
    const input = parseInput(Input, { flag: 'TRUE', count: ' 7', at: null, lines: { id: 5 }, other: 1 });
    expect(input).toEqual({ flag: true, count: 7, lines: [{ id: '5' }] });
  });

  it.each([
    ['2026-01-23T09:38:32.557000Z', '2026-01-23T09:38:32.557Z'],
    ['2026-01-23T12:34:56.123456789+02:00', '2026-01-23T10:34:56.123Z'],
    ['2026-01-23 12:34', '2026-01-23T12:34:00.000Z'],
    ['20260123T123456Z', '2026-01-23T12:34:56.000Z'],
    ['2026-W04-5', '2026-01-23T00:00:00.000Z'],
  ])('reads the date %s', (at, instant) => {
    expect(parseInput(Input, { at }).at).toBe(instant);
  });

  it('refuses more objects than it can check quickly', () => {
    expect(() => parseInput(Input, { lines: Array(300_000).fill({}) })).toThrow('more than 10000 objects');
  });

  it('names every bad field by its path', () => {
    expect(() =>
      parseInput(Input, { flag: 'perhaps', at: '01/02/2026', lines: [{ id: 'a' }, {}, { id: ' ' }] }),
    ).toThrow(
      'flag must be true or false. at must be an ISO 8601 date. lines[1].id is required. lines[2].id must not be empty.',
    );
  });
});

describe('findCycle', () => {
  const cycleIn = (graph) => findCycle(new Map(Object.entries(graph)));

  it('gives the path of a cycle, without what leads to it', () => {
    expect(cycleIn({ a: ['b'], b: ['c'], c: ['b'] })).toEqual(['b', 'c', 'b']);
  });

  it('does not take a diamond for one', () => {
    expect(cycleIn({ a: ['b', 'c'], b: ['d'], c: ['d', 'unknown'], d: [] })).toBeUndefined();
  });
});
