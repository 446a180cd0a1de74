import { describe, expect, it } from '@jest/globals';
import { digestOf } from './archive';
import { readZip, writeZip } from './zip';

const zip = (files) => writeZip(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)]));
/** The writer refuses odd paths, so they are patched in afterwards. */
const patched = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
const contents = async (bytes) =>
  Object.fromEntries([...(await readZip(bytes))].map(([path, content]) => [path, content.toString()]));
const FILES = { 'a.yaml': 'one', 'sub/b.yaml': 'two' };

describe('readZip', () => {
  it('removes top folders and what file managers leave behind', async () => {
    const files = {
      'x/y/sub/b.yaml': 'two',
      'x/y/a.yaml': 'one',
      'x/.DS_Store': '',
      '__MACOSX/x/y/._a.yaml': '',
    };
    expect(await contents(await zip(files))).toEqual(FILES);
    expect(digestOf(await readZip(await zip(files)))).toBe(digestOf(await readZip(await zip(FILES))));
  });

  it('reads backslash paths', async () => {
    expect(await contents(patched(await zip(FILES), 'sub/b', 'sub\\b'))).toEqual(FILES);
  });

  it('refuses a path that leaves the package', async () => {
    await expect(readZip(patched(await zip({ 'up/a.yaml': '' }), 'up/', '../'))).rejects.toThrow(
      'points outside the package',
    );
  });

  it('refuses a file that is cut short', async () => {
    await expect(readZip((await zip(FILES)).subarray(0, 90))).rejects.toThrow('not a readable zip file');
  });

  it('notices damaged content', async () => {
    const bytes = await zip({ 'a.yaml': 'one' });
    bytes[bytes.indexOf('PK\x01\x02', 0, 'latin1') + 16] ^= 1;
    await expect(readZip(bytes)).rejects.toThrow('a.yaml is damaged');
  });

  it('refuses by the declared size, before inflating', async () => {
    const bytes = await zip({ 'a.yaml': 'one' });
    bytes.writeUInt32LE(2 ** 30, bytes.indexOf('PK\x01\x02', 0, 'latin1') + 24);
    await expect(readZip(bytes)).rejects.toThrow('unpacks to more than 128 MiB');
  });
});
