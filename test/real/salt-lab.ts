import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@trunkline/runtime';
import { endProcess, temporaryFolder, until } from '@trunkline/testing';
import { PEER_CACHE } from './peer-cache';
import { prepareSshd } from './sshd';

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

  const { privateKey, hostKey, start } = prepareSshd(folder, port, 'sftp internal-sftp');
  const children: ChildProcess[] = [
    start(),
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
