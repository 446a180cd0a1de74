import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { endProcess, temporaryFolder, until } from '@trunkline/testing';

/** OVN's two databases and ovn-northd, on sockets in a folder. No packet is switched. */
export async function startOvn() {
  const folder = temporaryFolder();
  const env = { PATH: `${process.env.PATH ?? ''}:/usr/sbin`, OVS_RUNDIR: folder, OVN_RUNDIR: folder };
  const children: ChildProcess[] = [];
  const serve = async (name: string): Promise<string> => {
    const [file, socket] = [`${folder}/${name}.db`, `${folder}/${name}.sock`];
    execFileSync('ovsdb-tool', ['create', file, `/usr/share/ovn/ovn-${name}.ovsschema`], { env });
    children.push(spawn('ovsdb-server', [file, `--remote=punix:${socket}`], { env, stdio: 'ignore' }));
    await until(() => existsSync(socket));
    return `unix:${socket}`;
  };
  const [north, south] = [await serve('nb'), await serve('sb')];
  children.push(
    spawn('ovn-northd', [`--ovnnb-db=${north}`, `--ovnsb-db=${south}`], { env, stdio: 'ignore' }),
  );
  return {
    address: north,
    nbctl: (...args: string[]): string =>
      execFileSync('ovn-nbctl', [`--db=${north}`, '--timeout=10', ...args], { env, encoding: 'utf8' }).trim(),
    async stop(): Promise<void> {
      await Promise.all(children.map((child) => endProcess(child, 'SIGKILL')));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
