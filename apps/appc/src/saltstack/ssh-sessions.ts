import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import { asRecord, codeOf, DomainError, MEBIBYTE, messageOf, retryDelay, UrlGuard } from '@trunkline/runtime';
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

  private async connect(server: SaltServer, readyTimeout: number): Promise<Client> {
    const [{ default: ssh }, [resolved]] = await Promise.all([
      import('ssh2'),
      this.guard.addressesOf(server.host),
    ]);
    const client = new ssh.Client();
    return new Promise((resolve, reject) => {
      const verify = async (key: Buffer): Promise<void> => {
        const seen = `SHA256:${hash('sha256', key, 'base64').replace(/=+$/, '')}`;
        const known = server.hostKey ?? (await this.store.pin(addressOf(server), seen));
        if (seen !== known)
          throw new AdapterFailure(
            CODES.sshFailed,
            `${addressOf(server)} has the host key ${seen}, not ${known ?? ''}`,
          );
      };
      client.on('ready', () => resolve(client));
      client.on('error', (error) =>
        reject(
          asRecord(error).level === 'client-authentication'
            ? new AdapterFailure(
                CODES.loginRefused,
                `${addressOf(server)} refused the login of ${server.user}`,
              )
            : error,
        ),
      );
      client.on('close', () => reject(new Error('the connection was closed')));
      client.on('keyboard-interactive', (_name, _instructions, _language, prompts, answer) =>
        answer(prompts.map(() => server.password ?? '')),
      );
      client.connect({
        host: resolved?.address,
        port: server.port,
        username: server.user,
        password: server.password,
        privateKey: server.privateKey,
        tryKeyboard: server.password !== undefined,
        readyTimeout,
        keepaliveInterval: 15_000,
        hostVerifier: (key: Buffer, done: (isKnown: boolean) => void) =>
          void verify(key).then(
            () => done(true),
            (error: unknown) => {
              reject(error instanceof Error ? error : new Error(messageOf(error)));
              done(false);
            },
          ),
      });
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
