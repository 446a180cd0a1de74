import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, keysIn } from '@trunkline/clients';
import type { AaiNode } from '@trunkline/contracts';
import { asText, DomainError } from '@trunkline/runtime';
import type { Page } from '../search/criteria';
import {
  type InventoryItem,
  itemOf,
  relationshipsOf,
  RESOURCE_TYPES,
  type ResourceType,
} from './service-facts';

export interface Resource extends InventoryItem {
  type: ResourceType;
  /** Those whose services rest on it. */
  customerIds: string[];
  serialNumber?: string;
  properties: [name: string, value: string][];
}

const TYPES = Object.keys(RESOURCE_TYPES) as ResourceType[];
const PAGE = 1000;

/** VNFs, networks and PNFs, in that order, as A&AI has them. */
@Injectable()
export class ResourceInventory {
  constructor(private readonly aai: AaiClient) {}

  async list({ offset = 0, limit = Infinity }: { offset?: number; limit?: number }): Promise<Page<Resource>> {
    const items: Resource[] = [];
    let total = 0;
    for (const type of TYPES) {
      let from = Math.max(offset - total, 0);
      for (;;) {
        // Also a type that has no place on the page is asked for one node, which brings its count.
        const wanted = Math.min(limit - items.length, PAGE);
        const page = await this.aai.page(`/nodes/${type}s`, type, {
          offset: from,
          limit: Math.max(wanted, 1),
        });
        items.push(...page.items.slice(0, wanted).map(({ node }) => resourceOf(type, node)));
        from += wanted;
        if (from < page.total && items.length < limit) continue;
        total += page.total;
        break;
      }
    }
    return { items, total };
  }

  async get(id: string): Promise<Resource> {
    for (const type of TYPES) {
      const key = type === 'pnf' ? 'pnf-name' : `${RESOURCE_TYPES[type]}-id`;
      const [node] = await this.aai.list(aaiUri.search(`${type}s`, key, id), type);
      if (node) return resourceOf(type, node);
    }
    throw new DomainError('notFound', `There is no resource ${id}`);
  }
}

function resourceOf(type: ResourceType, node: AaiNode): Resource {
  const owners = relationshipsOf(node, 'service-instance').flatMap(
    (each) => keysIn(each['related-link'], 'customer')[0] ?? [],
  );
  return {
    ...itemOf(node, RESOURCE_TYPES[type]),
    type,
    customerIds: [...new Set(owners)],
    serialNumber: asText(node['serial-number']),
    properties: Object.entries(node).flatMap(([name, value]): Resource['properties'] => {
      const text = asText(value);
      return text === undefined || name === 'resource-version' ? [] : [[name, text]];
    }),
  };
}
