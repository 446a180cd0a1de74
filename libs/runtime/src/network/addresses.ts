import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

export const withoutBrackets = (host: string): string => host.replace(/^\[|\]$/g, '');

export function isLoopbackHost(host: string): boolean {
  const bare = withoutBrackets(host);
  return isIP(bare) ? ipaddr.process(bare).range() === 'loopback' : bare.toLowerCase() === 'localhost';
}
