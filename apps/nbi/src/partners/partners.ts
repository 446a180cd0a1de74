import { hash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Call, PeerError, type Reply, RestClient } from '@trunkline/clients';
import {
  asRecord,
  asText,
  DomainError,
  InvalidInput,
  isTransient,
  messageOf,
  sameSecret,
  UrlGuard,
} from '@trunkline/runtime';
import type { PartnerLink, Subscription } from '../hub/subscription.entity';
import { NbiSettings } from '../settings';

const REFUSALS = Array.from({ length: 200 }, (_, index) => 400 + index).filter(
  (status) => status !== 401 && status !== 403,
);

const addressOf = (url: URL): string => url.origin + url.pathname.replace(/\/+$/, '');

export const isTokenOf = ({ tokenDigest }: PartnerLink, token: string): boolean =>
  sameSecret(hash('sha256', token), tokenDigest);

/** The NBIs of other operators. Only those that the operator lists are called, each with its own credentials. */
@Injectable()
export class Partners {
  constructor(
    private readonly settings: NbiSettings,
    private readonly guard: UrlGuard,
  ) {}

  /** The address, without credentials, of the partner that a `Target` header names. */
  async addressFor(target: string): Promise<string> {
    const refuse = (reason: string): never => {
      throw new InvalidInput([{ path: 'Target', message: `is refused: ${reason}` }]);
    };
    const url = URL.parse(target.trim()) ?? refuse('it is not an absolute URL');
    const address = addressOf(url);
    if (!this.urlOf(address))
      throw new DomainError('forbidden', `The Target ${address} is not in TRUNKLINE_NBI_PARTNERS`);
    await this.guard.check(address).catch((error: unknown) => {
      if (isTransient(error)) throw error;
      refuse(messageOf(error));
    });
    return address;
  }

  /** Resolves to the partner's answer, also a refusal, unless that is about our credentials and not the caller's request. */
  async call(address: string, method: string, path: string, call: Call = {}): Promise<Reply> {
    const url = this.urlOf(address);
    if (!url) throw new DomainError('forbidden', `The Target ${address} is not in TRUNKLINE_NBI_PARTNERS`);
    const client = new RestClient({
      peer: `The partner ${address}`,
      url,
      explain: (body) => asText(asRecord(body).description),
    });
    return client.call(method, path, { accept: REFUSALS, ...call }).catch((error: unknown) => {
      const ours = error instanceof PeerError && !REFUSALS.includes(error.peerStatus ?? 0);
      throw ours ? new DomainError('unavailable', error.message) : error;
    });
  }

  /** Has the partner send what the subscription asks for to `listenerUrl`, below which a secret path is added. */
  async subscribe(address: string, { id, query }: Subscription, listenerUrl: string): Promise<PartnerLink> {
    const token = randomBytes(24).toString('base64url');
    const body = { callback: `${listenerUrl}/${id}/${token}`, query };
    const theirs = asText(
      asRecord((await this.call(address, 'POST', '/hub', { body, accept: [] })).json()).id,
    );
    if (!theirs) throw new DomainError('unavailable', `The partner ${address} gave its subscription no id`);
    return { url: address, id: theirs, tokenDigest: hash('sha256', token) };
  }

  /** One that is no longer listed is not called. */
  async unsubscribe({ url, id }: PartnerLink): Promise<void> {
    if (this.urlOf(url)) await this.call(url, 'DELETE', `/hub/${encodeURIComponent(id)}`, { accept: [404] });
  }

  private urlOf(address: string): URL | undefined {
    return this.settings.partners.find((url) => addressOf(url) === address);
  }
}
