import { execFile, spawn, spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { codeOf, DomainError } from '@trunkline/runtime';
import { type Account, handOver, serverAccount } from './account';
import { postgresBinaries } from './binaries';

export interface Postmaster {
  pid: number;
  socketDirectory: string;
  status: string;
}

const SOCKET_PREFIX = '/tmp/trunkline-socket-';
const SETTINGS = [
  'listen_addresses=',
  'shared_buffers=128MB',
  'autovacuum_naptime=10s',
  // Refused statements are the client's to report; here they would fill the log with users' values.
  'log_min_messages=log',
];

/** A PostgreSQL data directory and the server process on it. */
export class Cluster {
  private readonly directory: string;
  private readonly logFile: string;
  private readonly account: Account | undefined;

  constructor(dataDirectory: string) {
    this.directory = join(dataDirectory, 'postgres');
    this.logFile = join(dataDirectory, 'postgres.log');
    this.account = serverAccount(this.directory);
  }

  /** The server that runs on this directory, whoever started it. */
  running(): Postmaster | undefined {
    const lines = readIfPresent(join(this.directory, 'postmaster.pid')).split('\n');
    const pid = Number(lines[0]);
    const socketDirectory = lines[4] ?? '';
    return pid > 0 && isServer(pid, socketDirectory)
      ? { pid, socketDirectory, status: lines[7]?.trim() ?? '' }
      : undefined;
  }

  async start(): Promise<Postmaster> {
    const binaries = postgresBinaries(this.account);
    if (!existsSync(this.directory)) await this.initialise(binaries);
    handOver(this.directory, this.account);
    // After a reboot or in a new container, the recorded process id may belong to something else.
    if (!this.running()) rmSync(join(this.directory, 'postmaster.pid'), { force: true });

    // A private socket is the only way in. It lies outside the data folder, whose path may be too long for one.
    const socketDirectory = mkdtempSync(SOCKET_PREFIX);
    handOver(socketDirectory, this.account);
    const output = openSync(this.logFile, 'w', 0o600);
    const server = spawn(
      join(binaries, 'postgres'),
      [
        '-k',
        socketDirectory,
        '-D',
        this.pathFromInside(this.directory),
        ...SETTINGS.flatMap((s) => ['-c', s]),
      ],
      // Detached, so that Ctrl-C reaches Node alone and the database is still there while Node drains.
      { ...this.spawnOptions(this.directory), detached: true, stdio: ['ignore', output, output] },
    );
    closeSync(output);
    server.on('error', () => undefined).unref();

    while (server.pid !== undefined && server.exitCode === null && server.signalCode === null) {
      const lines = readIfPresent(join(this.directory, 'postmaster.pid')).split('\n');
      if (Number(lines[0]) === server.pid && lines[7]?.trim() === 'ready') {
        return { pid: server.pid, socketDirectory, status: 'ready' };
      }
      await sleep(15);
    }
    rmSync(socketDirectory, { recursive: true, force: true });
    throw new DomainError(
      'unavailable',
      `The embedded database did not start:\n${readIfPresent(this.logFile).slice(-1500)}`,
    );
  }

  async stop({ pid, socketDirectory }: Postmaster): Promise<void> {
    if (this.running()?.pid === pid) process.kill(pid, 'SIGINT');
    for (let waited = 0; this.running()?.pid === pid && waited < 60_000; waited += 25) await sleep(25);
    if (socketDirectory.startsWith(SOCKET_PREFIX)) rmSync(socketDirectory, { recursive: true, force: true });
  }

  /** Built beside its place and then renamed, so that an interrupted first start leaves no half cluster. */
  private async initialise(binaries: string): Promise<void> {
    const draft = mkdtempSync(`${this.directory}-`);
    try {
      handOver(draft, this.account);
      await promisify(execFile)(
        join(binaries, 'initdb'),
        [
          '-D',
          this.pathFromInside(draft),
          '-U',
          'trunkline',
          '--auth=trust',
          '--encoding=UTF8',
          '--locale=C',
        ],
        this.spawnOptions(draft),
      );
      if (!existsSync(this.directory)) renameSync(draft, this.directory);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }

  /** The account may not be allowed through the folder's ancestors. Linux lets it name its working directory. */
  private pathFromInside(directory: string): string {
    return this.account && process.platform === 'linux' ? '/proc/self/cwd' : directory;
  }

  private spawnOptions(cwd: string) {
    return { ...this.account, cwd, env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' } };
  }
}

function readIfPresent(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ESRCH') return '';
    throw error;
  }
}

/** By its command line, so that neither a dead server that nobody reaped nor a reused process id counts. */
function isServer(pid: number, socketDirectory: string): boolean {
  const command =
    process.platform === 'linux'
      ? readIfPresent(`/proc/${pid}/cmdline`)
      : spawnSync('ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  return command.includes('postgres') && command.includes(socketDirectory || SOCKET_PREFIX);
}
