import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, Peers } from '@trunkline/clients';
import { DEFAULT_CLOUD_OWNER, DEFAULT_REGION, SANDBOX_LABEL } from '@trunkline/contracts';
import { Lifecycle } from '@trunkline/runtime';
import { Keystone, USER } from './identity/keystone';

/** Points the default cloud region at this sandbox, unless an operator has made that region a real one. */
@Injectable()
export class RegionRegistration {
  constructor(
    private readonly aai: AaiClient,
    private readonly keystone: Keystone,
    private readonly peers: Peers,
    lifecycle: Lifecycle,
  ) {
    if (peers.has('aai')) lifecycle.addPreparation('the sandbox cloud region', () => this.register());
  }

  /** At every start, because the port or the secret may have changed since the last. */
  private async register(): Promise<void> {
    const uri = aaiUri.region({ cloudOwner: DEFAULT_CLOUD_OWNER, regionId: DEFAULT_REGION });
    const url = new URL('/sandbox/identity/v3', this.peers.urlOf('sandbox').origin).href;
    const login = { 'service-url': url, 'user-name': USER, password: this.keystone.password };
    const region = await this.aai.get(`${uri}?nodes-only`);
    if (!region) {
      await this.aai.create(uri, {
        'cloud-type': 'openstack',
        'owner-defined-type': SANDBOX_LABEL,
        tenants: { tenant: [{ 'tenant-id': SANDBOX_LABEL, 'tenant-name': SANDBOX_LABEL }] },
        'esr-system-info-list': {
          'esr-system-info': [
            {
              'esr-system-info-id': SANDBOX_LABEL,
              'system-type': 'VIM',
              'cloud-domain': 'Default',
              ...login,
            },
          ],
        },
      });
    } else if (region['owner-defined-type'] === SANDBOX_LABEL) {
      await this.aai.patchIfPresent(`${uri}/esr-system-info-list/esr-system-info/${SANDBOX_LABEL}`, login);
    }
  }
}
