import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Makes the keys and the configuration of an sshd on loopback, which lets in whoever runs the test. */
export function prepareSshd(folder: string, port: number, subsystem: string) {
  const at = (name: string): string => join(folder, name);
  for (const key of ['host_key', 'user_key'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', at(key)]);
  const lines = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${at('host_key')}`,
    `AuthorizedKeysFile ${at('user_key.pub')}`,
    `Subsystem ${subsystem}`,
    ...['PidFile none', 'StrictModes no', 'PasswordAuthentication no', 'KbdInteractiveAuthentication no'],
    'MaxStartups 1000',
  ];
  writeFileSync(at('sshd_config'), lines.join('\n'));
  // As root, sshd insists on this folder, which its service would make.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
  return {
    privateKey: readFileSync(at('user_key'), 'utf8'),
    hostKey: execFileSync('ssh-keygen', ['-lf', at('host_key.pub')], { encoding: 'utf8' }).split(' ')[1],
    start: (): ChildProcess => spawn('/usr/sbin/sshd', ['-D', '-f', at('sshd_config')], { stdio: 'ignore' }),
  };
}
