import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort } from '@trunkline/runtime';
import { endProcess, temporaryFolder, until } from '@trunkline/testing';
import { prepareSshd } from './sshd';

/** netconfd behind an sshd. It keeps its configuration over a `halt` and a `launch`. */
export async function startNetconfd() {
  const folder = temporaryFolder();
  const [socket, startup] = [join(folder, 'socket'), join(folder, 'startup.xml')];
  const port = await freePort();
  const { username } = userInfo();
  const sshd = prepareSshd(
    folder,
    port,
    `netconf /usr/sbin/netconf-subsystem --ncxserver-sockname=${port}@${socket}`,
  );
  writeFileSync(startup, '<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"/>');
  const args = [
    ...[
      `--ncxserver-sockname=${socket}`,
      `--port=${port}`,
      `--superuser=${username}`,
      `--startup=${startup}`,
    ],
    ...['--target=candidate', '--with-url=false', '--module=ietf-interfaces', '--module=iana-if-type'],
  ];
  let children: ChildProcess[] = [];
  const launch = async (): Promise<void> => {
    rmSync(socket, { force: true });
    children = [spawn('/usr/sbin/netconfd', args, { stdio: 'ignore', env: { HOME: folder } }), sshd.start()];
    await until(() => existsSync(socket));
  };
  const halt = (): Promise<unknown> => Promise.all(children.map((child) => endProcess(child)));
  await launch();
  return {
    ...sshd,
    login: { host: '127.0.0.1', port, username },
    launch,
    halt,
    async stop(): Promise<void> {
      await halt();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
