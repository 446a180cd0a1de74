import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import { codeOf, DomainError, MEBIBYTE, messageOf, retryDelay, UrlGuard } from '@trunkline/runtime';
import { connectSsh, SshRefusal } from '@trunkline/ssh';
import type { Client, ClientChannel, SFTPWrapper } from 'ssh2';
import { addressOf, ConfigurationStore } from '../configuration/configuration-store';
import type { SaltServer } from '../configuration/configuration.dto';
import { AppcSettings } from '../settings';
import { AdapterFailure, CODES, type Completion } from './result';

export interface Job {
  /** By absolute path; written before the command runs. */
  files: [path: string, content: string | Buffer][];
  command: string;
  timeoutMs: number;
  withRetry: boolean;
}

const MAX_OUTPUT_BYTES = 16 * MEBIBYTE;
const CONNECT_MS = 20_000;

/** One connection per job, so that no caller's host or login outlives its call. */
@Injectable()
export class SshSessions {
  constructor(
    private readonly store: ConfigurationStore,
    private readonly settings: AppcSettings,
    private readonly guard: UrlGuard,
  ) {}

  /** Only connecting is tried again: a command that has begun may have had its effect. */
  async run(server: SaltServer, job: Job): Promise<Completion> {
    let client: Client | undefined;
    for (let failures = 1; !client; failures++) {
      client = await this.connect(server, Math.min(job.timeoutMs, CONNECT_MS)).catch((error: unknown) => {
        const isFinal =
          error instanceof AdapterFailure || (error instanceof DomainError && error.kind === 'invalid');
        const delay = job.withRetry && !isFinal ? retryDelay(this.settings.reconnect, failures) : undefined;
        if (delay !== undefined) return sleep(delay, undefined);
        throw error instanceof AdapterFailure
          ? error
          : new AdapterFailure(
              CODES.sshFailed,
              `${addressOf(server)} cannot be reached: ${messageOf(error)}`,
            );
      });
    }
    const session = client;
    let timer: NodeJS.Timeout | undefined;
    const interruption = new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no end after ${job.timeoutMs / 1000} s`)), job.timeoutMs);
      session.on('error', reject).on('close', () => reject(new Error('the connection was lost')));
    });
    try {
      return await Promise.race([
        upload(session, job.files).then(() => execute(session, job.command)),
        interruption,
      ]);
    } catch (error) {
      throw new AdapterFailure(
        CODES.sshFailed,
        `The session with ${addressOf(server)} failed: ${messageOf(error)}`,
      );
    } finally {
      clearTimeout(timer);
      session.end();
    }
  }

  private async connect(server: SaltServer, timeoutMs: number): Promise<Client> {
    const pin = async (seen: string): Promise<string | undefined> =>
      server.hostKey ?? this.store.pin(addressOf(server), seen);
    return connectSsh(server, this.guard, { timeoutMs, pin }).catch((error: unknown) => {
      if (!(error instanceof SshRefusal)) throw error;
      throw new AdapterFailure(
        error.reason === 'login' ? CODES.loginRefused : CODES.sshFailed,
        error.message,
      );
    });
  }
}

async function upload(client: Client, files: Job['files']): Promise<void> {
  if (files.length === 0) return;
  const sftp = await promisify<SFTPWrapper>(client.sftp.bind(client))();
  const makeFolder = async (folder: string): Promise<void> => {
    if (folder === posix.dirname(folder) || (await new Promise((resolve) => sftp.exists(folder, resolve))))
      return;
    await makeFolder(posix.dirname(folder));
    await new Promise((resolve) => sftp.mkdir(folder, resolve));
  };
  for (const [path, content] of files) {
    await makeFolder(posix.dirname(path));
    const failure = await new Promise((resolve) => sftp.writeFile(path, content, { mode: 0o640 }, resolve));
    if (failure)
      throw new Error(`${path} could not be written: ${messageOf(failure)} (${codeOf(failure) ?? 'SFTP'})`);
  }
  sftp.end();
}

async function execute(client: Client, command: string): Promise<Completion> {
  const channel = await new Promise<ClientChannel>((resolve, reject) =>
    client.exec(command, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  return new Promise((resolve, reject) => {
    let size = 0;
    const [stdout = [], stderr = []] = [channel, channel.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) =>
        (size += chunk.length) > MAX_OUTPUT_BYTES
          ? reject(new Error(`it printed over ${MAX_OUTPUT_BYTES / MEBIBYTE} MiB`))
          : chunks.push(chunk),
      );
      return chunks;
    });
    channel.on('close', (exitCode: unknown) =>
      typeof exitCode === 'number'
        ? resolve({
            exitCode,
            stdout: Buffer.concat(stdout).toString(),
            stderr: Buffer.concat(stderr).toString(),
          })
        : reject(new Error('the command was killed')),
    );
    channel.end();
  });
}
