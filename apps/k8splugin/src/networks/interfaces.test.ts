import { describe, expect, it } from '@jest/globals';
import { readInterfaces } from './interfaces';
import { toNetwork } from './network';

const networks = [toNetwork('a', { subnet: '10.0.0.77/24' })];
const read = (entries) =>
  readInterfaces(
    JSON.stringify(entries.map((entry) => ({ name: 'a', interface: 'net0', ...entry }))),
    networks,
  );
const numbered = (count) => Array.from({ length: count }, (_, index) => ({ interface: `net${index}` }));

describe('an ovnNetwork annotation', () => {
  it('has up to ten interfaces, with or without its brackets', () => {
    expect(read(numbered(10))).toHaveLength(10);
    const bare =
      '{"name": "a", "interface": "net0"}, {"name": "a", "interface": "eth1", "ip_address": "10.0.0.9/24"}';
    expect(readInterfaces(bare, networks)).toMatchObject([
      { network: { subnet: '10.0.0.0/24', gateway: '10.0.0.1/24' } },
      { ipAddress: '10.0.0.9' },
    ]);
  });

  it.each([
    [numbered(11), 'can have 10'],
    [[{}, { interface: 'eth0' }], 'Two interfaces end in 0'],
    [[{ interface: 'net' }], 'ending in a digit'],
    [[{ name: 'b' }], 'no network "b"'],
    [[{ ip_address: '10.0.1.2' }], 'not an address for a pod'],
    [[{ ip_address: '10.0.0.1' }], 'not an address for a pod'],
    [[{ ip_address: '10.0.0.255' }], 'not an address for a pod'],
    [[{ mac_address: 'unknown' }], 'not a MAC address'],
  ])('is refused (%#)', (entries, cause) => expect(() => read(entries)).toThrow(cause));
});
