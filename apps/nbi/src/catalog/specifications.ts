import { Injectable } from '@nestjs/common';
import { SdcClient } from '@trunkline/clients';
import type { CatalogServiceDetails } from '@trunkline/contracts';
import { DomainError, isTransient } from '@trunkline/runtime';
import { readPackage, type ServiceInput, type ServiceModel } from '@trunkline/tosca';
import { LRUCache } from 'lru-cache';

export interface Specification {
  details: CatalogServiceDetails;
  /** Absent if the package is missing or unreadable. */
  model?: ServiceModel;
}

/** From the package, or for a draft that has none, from its properties. */
export function inputsOf({ details, model }: Specification): Record<string, ServiceInput> {
  const drafted = (details.properties ?? []).map(
    ({ name, defaultValue, ...input }): [string, ServiceInput] => [name, { ...input, default: defaultValue }],
  );
  return model?.inputs ?? Object.fromEntries(drafted);
}

/** SDC's services with their packages read. A distributed version does not change, so only those are kept. */
@Injectable()
export class Specifications {
  private readonly cache = new LRUCache<string, Promise<Specification | undefined>>({
    max: 50,
    ttl: 600_000,
  });

  constructor(private readonly sdc: SdcClient) {}

  async find(id: string): Promise<Specification | undefined> {
    const cached = this.cache.get(id);
    if (cached) return cached;
    const fetching = this.fetch(id);
    this.cache.set(id, fetching);
    let specification: Specification | undefined;
    try {
      return (specification = await fetching);
    } finally {
      if (!specification?.model || specification.details.distributionStatus !== 'DISTRIBUTED')
        this.cache.delete(id);
    }
  }

  async get(id: string): Promise<Specification> {
    const specification = await this.find(id);
    if (!specification) throw new DomainError('notFound', `There is no service specification ${id}`);
    return specification;
  }

  private async fetch(id: string): Promise<Specification | undefined> {
    const details = await this.sdc.service(id);
    if (!details) return undefined;
    try {
      return { details, model: (await readPackage(await this.sdc.package(id))).model };
    } catch (error) {
      if (isTransient(error)) throw error;
      return { details };
    }
  }
}
