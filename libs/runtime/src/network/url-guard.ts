import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { SettingError } from '../config/environment';
import { DomainError, messageOf } from '../errors';
import { withoutBrackets } from './addresses';

export type Resolver = (host: string) => Promise<LookupAddress[]>;
type Address = ipaddr.IPv4 | ipaddr.IPv6;

const NEVER = new Set(['linkLocal', 'unspecified', 'multicast', 'broadcast']);

/** The one check on URLs that callers supply. It judges resolved addresses, since a name can point anywhere. */
export class UrlGuard {
  private readonly names: string[] = [];
  private readonly ranges: [Address, number][] = [];

  constructor(
    private readonly policy: { loopbackOnly: boolean; outboundAllowList: string[] },
    private readonly resolve: Resolver = (host) => lookup(host, { all: true }),
  ) {
    for (const entry of policy.outboundAllowList) {
      const family = isIP(entry);
      if (family) this.ranges.push([ipaddr.parse(entry), family === 4 ? 32 : 128]);
      else if (ipaddr.isValidCIDR(entry)) this.ranges.push(ipaddr.parseCIDR(entry));
      else if (/^(\*\.)?[\w.-]+$/.test(entry)) this.names.push(entry.toLowerCase());
      else
        throw new SettingError(
          'TRUNKLINE_OUTBOUND_ALLOW',
          `has "${entry}", which is no host name or CIDR range`,
        );
    }
  }

  async check(text: string): Promise<URL> {
    const url = URL.parse(text);
    if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
      throw new DomainError('invalid', 'it is not an absolute http or https URL');
    }
    await this.addressesOf(url.hostname);
    return url;
  }

  /** The addresses of a host, if every one of them may be called. Connect to these; do not resolve again. */
  async addressesOf(hostname: string): Promise<LookupAddress[]> {
    const host = withoutBrackets(hostname);
    const family = isIP(host);
    const addresses = family
      ? [{ address: host, family }]
      : await this.resolve(host).catch((error: unknown) => {
          throw new DomainError('unavailable', `${host} cannot be resolved: ${messageOf(error)}`);
        });
    for (const { address } of addresses) {
      const reason = this.objection(host, unwrap(ipaddr.process(address)));
      if (reason) throw new DomainError('invalid', `${family ? host : `${host} (${address})`} ${reason}`);
    }
    return addresses;
  }

  private objection(host: string, address: Address): string | undefined {
    const range = address.range();
    if (NEVER.has(range)) return 'is a link-local, unspecified or multicast address';
    if (range === 'loopback' && !this.policy.loopbackOnly) {
      return 'is a loopback address, and this server is reachable from other machines';
    }
    const allowed =
      this.policy.outboundAllowList.length === 0 ||
      this.names.some((name) => (name.startsWith('*.') ? host.endsWith(name.slice(1)) : host === name)) ||
      this.ranges.some((cidr) => cidr[0].kind() === address.kind() && address.match(cidr));
    return allowed ? undefined : 'is not in TRUNKLINE_OUTBOUND_ALLOW';
  }
}

/** A NAT64 address stands for the IPv4 address in its last four bytes. */
function unwrap(address: Address): Address {
  return address.range() === 'rfc6052' ? ipaddr.fromByteArray(address.toByteArray().slice(12)) : address;
}
