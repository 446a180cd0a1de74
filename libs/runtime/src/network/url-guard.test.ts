import { describe, expect, it } from '@jest/globals';
import { UrlGuard } from './url-guard';

// The guard only judges addresses; nothing here is resolved for real or connected to.
const ADDRESSES = {
  'bss.example': ['192.0.2.10'],
  'hooks.bss.example': ['192.0.2.11'],
  'link-local.example': ['169.254.7.7'],
  'mixed.example': ['192.0.2.10', 'fe80::1'],
  'mapped.example': ['::ffff:169.254.7.7'],
  'nat64.example': ['64:ff9b::a9fe:707'],
  'loop.example': ['127.0.0.1'],
};
const guard = (policy = {}) =>
  new UrlGuard({ loopbackOnly: true, outboundAllowList: [], ...policy }, async (host) =>
    ADDRESSES[host].map((address) => ({ address, family: address.includes(':') ? 6 : 4 })),
  );

describe('UrlGuard', () => {
  it.each(['link-local', 'mixed', 'mapped', 'nat64'])(
    'never allows %s.example, even when it is listed',
    async (name) => {
      const listed = guard({ outboundAllowList: [`${name}.example`] });
      await expect(listed.check(`http://${name}.example/`)).rejects.toThrow('link-local');
    },
  );

  it.each(['http://loop.example/', 'http://2130706433/', 'http://[::1]/'])(
    'allows %s only on a loopback server',
    async (url) => {
      await expect(guard().check(url)).resolves.toBeInstanceOf(URL);
      await expect(guard({ loopbackOnly: false }).check(url)).rejects.toThrow('loopback');
    },
  );

  it.each([
    ['bss.example', 'bss.example', 'hooks.bss.example'],
    ['*.bss.example', 'hooks.bss.example', 'bss.example'],
    ['192.0.2.10/32', 'bss.example', 'hooks.bss.example'],
  ])('with the allow-list %s allows %s and refuses %s', async (entry, allowed, refused) => {
    const listed = guard({ outboundAllowList: [entry] });
    await expect(listed.check(`https://${allowed}/`)).resolves.toBeInstanceOf(URL);
    await expect(listed.check(`https://${refused}/`)).rejects.toThrow('TRUNKLINE_OUTBOUND_ALLOW');
  });

  it('refuses other schemes', async () => {
    await expect(guard().check('ftp://bss.example/')).rejects.toThrow('http or https');
  });
});
