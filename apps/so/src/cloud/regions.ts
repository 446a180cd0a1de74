import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri } from '@trunkline/clients';
import { type CloudTenant, isKubernetesType } from '@trunkline/contracts';
import { LRUCache } from 'lru-cache';

/** Tells the regions that are Kubernetes clusters from those that are OpenStack. */
@Injectable()
export class Regions {
  private readonly known = new LRUCache<string, boolean>({ max: 1000, ttl: 60_000 });

  constructor(private readonly aai: AaiClient) {}

  async isKubernetes(cloud: CloudTenant | undefined): Promise<boolean> {
    if (!cloud) return false;
    const uri = aaiUri.region(cloud);
    if (!this.known.has(uri)) {
      const region = await this.aai.get(`${uri}?nodes-only`);
      if (region) this.known.set(uri, isKubernetesType(region['cloud-type']));
    }
    return this.known.get(uri) ?? false;
  }
}
