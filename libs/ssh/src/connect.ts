import { hash } from 'node:crypto';
import { asRecord, messageOf, type UrlGuard } from '@trunkline/runtime';
import type { Client } from 'ssh2';

export interface SshLogin {
  host: string;
  port?: number;
  user: string;
  password?: string;
  privateKey?: string;
  passphrase?: string;
}

export interface SshOptions {
  timeoutMs: number;
  /** Is told the fingerprint that the host shows, and resolves to the one that it must have. */
  pin(seen: string): Promise<string | undefined>;
  keepAliveMs?: number;
}

/** The host is there, but trying again as it is will not help. */
export class SshRefusal extends Error {
  constructor(
    readonly reason: 'login' | 'hostKey',
    message: string,
  ) {
    super(message);
  }
}

/** Connects to the address that the guard has passed. No password is sent before the host's key has been checked. */
export async function connectSsh(login: SshLogin, guard: UrlGuard, options: SshOptions): Promise<Client> {
  const { host, port = 22, user, password, privateKey, passphrase } = login;
  const [{ default: ssh }, [resolved]] = await Promise.all([import('ssh2'), guard.addressesOf(host)]);
  const client = new ssh.Client();
  return new Promise((resolve, reject) => {
    const verify = async (key: Buffer): Promise<boolean> => {
      const seen = `SHA256:${hash('sha256', key, 'base64').replace(/=+$/, '')}`;
      try {
        const known = await options.pin(seen);
        if (seen === known) return true;
        reject(new SshRefusal('hostKey', `${host}:${port} has the host key ${seen}, not ${known ?? ''}`));
      } catch (error) {
        reject(new Error(messageOf(error)));
      }
      return false;
    };
    client.on('ready', () => resolve(client.setNoDelay(true)));
    client.on('error', (error) =>
      reject(
        asRecord(error).level === 'client-authentication'
          ? new SshRefusal('login', `${host}:${port} refused the login of ${user}`)
          : error,
      ),
    );
    client.on('close', () => reject(new Error('the connection was closed')));
    client.on('keyboard-interactive', (_name, _instructions, _language, prompts, answer) =>
      answer(prompts.map(() => password ?? '')),
    );
    client.connect({
      ...{ port, password, privateKey, passphrase },
      host: resolved?.address,
      username: user,
      tryKeyboard: password !== undefined,
      readyTimeout: options.timeoutMs,
      keepaliveInterval: options.keepAliveMs ?? 15_000,
      hostVerifier: (key: Buffer, done: (isKnown: boolean) => void) => void verify(key).then(done),
    });
  });
}
