import { Injectable } from '@nestjs/common';
import { GuardedClient, type GuardedReply } from '@trunkline/clients';
import {
  asNumber,
  asRecord,
  asText,
  codeOf,
  DomainError,
  isTransient,
  MEBIBYTE,
  messageOf,
  parseJson,
  UrlGuard,
} from '@trunkline/runtime';
import type { WireRequest } from '../payloads/outgoing';
import type { Credentials } from './target';
import type { Target } from './targets';

/** `sent` says whether the request may have reached the target. */
export type Exchange = { reply: GuardedReply } | { failure: string; sent: boolean; isTransient: boolean };

interface Token {
  value: Promise<string>;
  until: number;
}

const MAX_REPLY_BYTES = 4 * MEBIBYTE;
const NEVER_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|UND_ERR_CONNECT_TIMEOUT)$|CERT|^UNABLE_TO_/;
/** A token is renewed a little early, so that it does not run out on its way. */
const TOKEN_SHARE = 0.9;

const basic = (user = '', password = ''): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

/** Sends a request to a target under its credentials. */
@Injectable()
export class TargetCaller {
  private readonly client: GuardedClient;
  private readonly tokens = new Map<string, Token>();

  constructor(guard: UrlGuard) {
    this.client = new GuardedClient(guard);
  }

  close(): Promise<void> {
    return this.client.close();
  }

  async call(target: Target, request: WireRequest, timeoutMs: number): Promise<Exchange> {
    const first = await this.callOnce(target, request, timeoutMs);
    const wasRevoked =
      'reply' in first &&
      first.reply.status === 401 &&
      this.tokens.delete(JSON.stringify(target.credentials));
    return wasRevoked ? this.callOnce(target, request, timeoutMs) : first;
  }

  private async callOnce(
    target: Target,
    { path, ...request }: WireRequest,
    timeoutMs: number,
  ): Promise<Exchange> {
    let authorization: string | undefined;
    try {
      authorization = target.credentials && (await this.authorization(target.credentials, timeoutMs));
    } catch (error) {
      return {
        failure: `No token could be had: ${messageOf(error)}`,
        sent: false,
        isTransient: isTransient(error),
      };
    }
    try {
      const headers = { ...request.headers, ...(authorization && { authorization }) };
      return {
        reply: await this.client.exchange(new URL(target.url + path), {
          ...request,
          headers,
          timeoutMs,
          maxBytes: MAX_REPLY_BYTES,
        }),
      };
    } catch (error) {
      const isTimeout = error instanceof Error && error.name === 'TimeoutError';
      const sent = !(error instanceof DomainError) && !NEVER_CONNECTED.test(codeOf(error) ?? '');
      const failure = isTimeout
        ? `did not answer within ${timeoutMs} ms`
        : `cannot be reached: ${messageOf(error)}`;
      return { failure: `${target.name} ${failure}`, sent, isTransient: isTransient(error) };
    }
  }

  private async authorization(credentials: Credentials, timeoutMs: number): Promise<string> {
    if (credentials.type === 'basic') return basic(credentials.username, credentials.password);
    if (credentials.type === 'bearer') return `Bearer ${credentials.token ?? ''}`;
    const key = JSON.stringify(credentials);
    let token = this.tokens.get(key);
    if (!token || token.until < Date.now()) {
      const entry: Token = {
        until: Infinity,
        value: this.fetchToken(credentials, timeoutMs).then(
          ({ value, seconds }) => ((entry.until = Date.now() + seconds * 1000 * TOKEN_SHARE), value),
          (error: unknown) => {
            this.tokens.delete(key);
            throw error;
          },
        ),
      };
      this.tokens.set(key, (token = entry));
    }
    return `Bearer ${await token.value}`;
  }

  /** The client credentials grant of RFC 6749, whose Basic credentials are form-encoded first. */
  private async fetchToken(
    { tokenUrl = '', clientId = '', clientSecret = '', scope }: Credentials,
    timeoutMs: number,
  ): Promise<{ value: string; seconds: number }> {
    const { status, bytes } = await this.client.exchange(new URL(tokenUrl), {
      method: 'POST',
      headers: {
        authorization: basic(encodeURIComponent(clientId), encodeURIComponent(clientSecret)),
        'content-type': 'application/x-www-form-urlencoded',
        accept: 'application/json',
      },
      body: new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }).toString(),
      timeoutMs,
      maxBytes: MEBIBYTE,
    });
    if (status !== 200) {
      const kind = status >= 500 || status === 429 ? 'unavailable' : 'invalid';
      throw new DomainError(
        kind,
        `${tokenUrl} answered ${status}: ${bytes.toString('utf8', 0, 300).replaceAll('\0', '')}`,
      );
    }
    const answer = asRecord(parseJson(bytes.toString()));
    const value = asText(answer.access_token);
    if (!value) throw new DomainError('invalid', `The answer of ${tokenUrl} has no access_token`);
    return { value, seconds: asNumber(answer.expires_in) ?? 300 };
  }
}
