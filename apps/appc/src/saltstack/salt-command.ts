import { posix } from 'node:path';
import { DomainError, type Fields } from '@trunkline/runtime';
import type { SaltServer } from '../configuration/configuration.dto';

export interface StateRun {
  slsName: string;
  /** A glob, or several minions' exact names. */
  nodes: string | string[];
  pillar: Fields;
  /** By their paths in the state folder. */
  files: Record<string, string | Buffer>;
}

/** Linux takes 128 KiB in one argument, and the shell gets the whole line as one. */
const MAX_COMMAND_BYTES = 120_000;

/** For a POSIX shell. Inside single quotes nothing but the quote itself has a meaning. */
const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** Quoting keeps these from the shell. This keeps Salt from reading them as an option or a keyword argument. */
export function checkState(slsName: string, nodeList = '*'): void {
  if (!/^\w[\w./,-]*$/.test(slsName))
    throw new DomainError('invalid', `"${slsName}" is not the name of a Salt state`);
  if (/^-|^$/.test(nodeList)) throw new DomainError('invalid', `"${nodeList}" is not a Salt target`);
}

export function stateCommand(
  { program = 'salt', configFolder }: SaltServer,
  { slsName, nodes, pillar }: StateRun,
): string {
  const target = [nodes].flat().join();
  checkState(slsName, target);
  const words = [
    program,
    ...(configFolder ? ['--config-dir', configFolder] : []),
    ...(Array.isArray(nodes) ? ['--list'] : []),
    ...[target, 'state.apply', slsName.replace(/\.sls$/, '')],
    ...(Object.keys(pillar).length > 0 ? [`pillar=${JSON.stringify(pillar)}`] : []),
    ...['--out=json', '--static'],
  ];
  const command = words.map(quoted).join(' ');
  if (Buffer.byteLength(command) > MAX_COMMAND_BYTES)
    throw new DomainError(
      'invalid',
      `The parameters exceed ${MAX_COMMAND_BYTES} bytes; send large values as files`,
    );
  return command;
}

export function statePath({ stateFolder = '/srv/salt' }: SaltServer, name: string): string {
  const path = posix.normalize(name);
  if (/^(\/|\.\.?(\/|$))|\/$/.test(path))
    throw new DomainError('invalid', `The file ${name} is not inside the state folder`);
  return posix.join(stateFolder, path);
}
