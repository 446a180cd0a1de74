import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import tar from 'tar-stream';
import { readArchive, writeTgz } from './tar';
import { writeZip } from './zip';

const entries = (...paths) => paths.map((path) => [path, Buffer.from('x')]);
const paths = async (bytes, limit) => [...(await readArchive(await bytes, limit)).keys()];

describe('readArchive', () => {
  it('reads a tar.gz, a tar and a zip alike, without the top folder and litter', async () => {
    const files = entries('top/a', 'top/sub/b', 'top/._a');
    const tgz = await writeTgz(files, '.');
    for (const bytes of [tgz, gunzipSync(tgz), writeZip(files)])
      expect(await paths(bytes)).toEqual(['a', 'sub/b']);
  });

  it.each(['../a', 'top/../../a', '..\\a', '..'])('refuses the entry %s', (path) =>
    expect(paths(writeTgz(entries(path)))).rejects.toThrow('points outside the package'),
  );

  it('refuses a link', async () => {
    const pack = tar.pack();
    pack.entry({ name: 'a', type: 'symlink', linkname: '../b' });
    pack.finalize();
    await expect(paths(buffer(pack))).rejects.toThrow('a is a link');
  });

  it('refuses what is cut short, is no tar, or unpacks to too much', async () => {
    const tgz = await writeTgz(entries('a'));
    await expect(paths(tgz.subarray(0, 40))).rejects.toThrow('not a readable tar.gz');
    await expect(paths(gzipSync('text'.repeat(500)))).rejects.toThrow('not a readable tar.gz');
    await expect(paths(tgz, 100)).rejects.toThrow('unpacks to more than');
  });
});
