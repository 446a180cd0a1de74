import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, Peers } from '@trunkline/clients';
import { log } from '@trunkline/runtime';
import { ignoringSeparators } from '../policies/policy';

const PLACES = new Map<string, [plural: string, property: string]>([
  ['VNF', ['generic-vnfs', 'vnf-name']],
  ['VNFC', ['vnfcs', 'vnfc-name']],
  ['VM', ['vservers', 'vserver-name']],
  ['VFMODULE', ['vf-modules', 'vf-module-name']],
  ['VOLUMEGROUP', ['volume-groups', 'volume-group-name']],
  ['NETWORK', ['l3-networks', 'network-name']],
  ['SERVICE', ['service-instances', 'service-instance-name']],
]);

/** Finds names that the inventory has although this service never gave them out. */
@Injectable()
export class InventoryCheck {
  private readonly enabled: boolean;

  constructor(
    private readonly aai: AaiClient,
    peers: Peers,
  ) {
    this.enabled = peers.has('aai');
    if (!this.enabled)
      log.warn('TRUNKLINE_AAI_URL is not set, so names are not checked against the inventory');
  }

  async has(type: string, name: string): Promise<boolean> {
    const place = PLACES.get(ignoringSeparators(type));
    if (!place || !this.enabled) return false;
    return (await this.aai.get(`${aaiUri.search(...place, name)}&nodes-only`)) !== undefined;
  }
}
