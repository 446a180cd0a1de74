import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@trunkline/runtime';
import { endProcess, temporaryFolder, until } from '@trunkline/testing';
import { PEER_CACHE } from './peer-cache';

const SALT = join(PEER_CACHE, 'salt/bin/salt');

/** A Salt master with one minion, and an sshd in front of it, all on loopback and in one folder. */
export async function startSalt(minion: string) {
  const folder = temporaryFolder();
  const at = (name: string): string => join(folder, name);
  const [port, publishPort, returnPort] = [await freePort(), await freePort(), await freePort()];
  const { username: user } = userInfo();
  for (const name of ['config', 'states']) mkdirSync(at(name));
  const shared = { user, publish_port: publishPort, log_level: 'quiet' };
  const master = {
    interface: '127.0.0.1',
    ret_port: returnPort,
    auto_accept: true,
    worker_threads: 3,
    file_roots: { base: [at('states')] },
    fileserver_list_cache_time: 0,
  };
  writeFileSync(at('config/master'), JSON.stringify({ ...shared, ...master, root_dir: at('m') }));
  writeFileSync(
    at('config/minion'),
    JSON.stringify({
      ...shared,
      root_dir: at('n'),
      id: minion,
      master: '127.0.0.1',
      master_port: returnPort,
      acceptance_wait_time: 1,
      enable_fqdns_grains: false,
    }),
  );

  for (const key of ['host_key', 'user_key'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', at(key)]);
  const sshd = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${at('host_key')}`,
    `AuthorizedKeysFile ${at('user_key.pub')}`,
    ...[
      'PidFile none',
      'StrictModes no',
      'PasswordAuthentication no',
      'KbdInteractiveAuthentication no',
      'Subsystem sftp internal-sftp',
    ],
  ];
  writeFileSync(at('sshd_config'), sshd.join('\n'));
  // As root, sshd insists on this folder, which its service would make.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });

  const children: ChildProcess[] = [
    spawn('/usr/sbin/sshd', ['-D', '-f', at('sshd_config')], { stdio: 'ignore' }),
    ...['master', 'minion'].map((role) =>
      spawn(`${SALT}-${role}`, ['-c', at('config')], { stdio: 'ignore' }),
    ),
  ];
  const stop = async (): Promise<void> => {
    await Promise.all(children.map((child) => endProcess(child)));
    rmSync(folder, { recursive: true, force: true });
  };
  await until(
    () => spawnSync(SALT, ['-c', at('config'), '-t', '3', minion, 'test.ping']).status === 0,
    150_000,
  ).catch(async (error: unknown) => {
    await stop();
    throw error;
  });

  const privateKey = readFileSync(at('user_key'), 'utf8');
  const hostKey = execFileSync('ssh-keygen', ['-lf', at('host_key.pub')], { encoding: 'utf8' }).split(' ')[1];
  return {
    at,
    stop,
    server: {
      host: '127.0.0.1',
      port,
      user,
      privateKey,
      hostKey,
      program: SALT,
      configFolder: at('config'),
      stateFolder: at('states'),
    },
  };
}
