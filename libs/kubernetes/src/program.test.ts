import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { checkedReleaseName, releaseNameFor } from './names';
import { runProgram } from './program';

const node = (script, ...args) =>
  runProgram(process.execPath, ['-e', script, ...args], { advice: '', timeoutMs: 60_000 });

it('a program gets its arguments as they are, and none of our settings', async () => {
  expect(await node('console.log(process.argv[1], Object.keys(process.env).join())', '$(echo a); b')).toBe(
    '$(echo a); b PATH,HOME\n',
  );
});

it('a program that fails without a word has still failed', () =>
  expect(node('process.exit(3)')).rejects.toThrow('ended with 3'));

it('any text makes a release name, and texts that differ make different ones', () => {
  expect(releaseNameFor('DemoCnf Instance_mariadb-db-1')).toBe('democnf-instance-mariadb-db-1');
  const property = fc.property(fc.string({ unit: 'binary', maxLength: 80, size: 'max' }), (text) => {
    const [one, two] = [`${text}-1`, `${text}-2`].map(releaseNameFor).map(checkedReleaseName);
    expect(one).not.toBe(two);
  });
  fc.assert(property, { seed: 20261221 });
});
