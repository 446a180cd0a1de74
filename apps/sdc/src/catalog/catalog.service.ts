import { Injectable } from '@nestjs/common';
import type { CatalogService, CatalogServiceDetails } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { ChoiceField, IntegerField, TextField } from '@trunkline/runtime';
import { SdcError } from '../errors';
import { DISTRIBUTED, NOT_DISTRIBUTED, toDetails, toSummary } from './catalog-mapper';
import { ServiceEntry } from './service-entry.entity';

export class CatalogQuery {
  @TextField() category?: string;
  @TextField() name?: string;
  @TextField() version?: string;
  @ChoiceField([DISTRIBUTED, NOT_DISTRIBUTED]) distributionStatus?: string;
  @IntegerField() offset?: number;
  @IntegerField({ min: 1 }) limit?: number;
}

@Injectable()
export class Catalog {
  constructor(private readonly database: Database) {}

  async list({
    category,
    name,
    version,
    distributionStatus,
    offset,
    limit,
  }: CatalogQuery): Promise<CatalogService[]> {
    const distributed = distributionStatus === undefined ? undefined : distributionStatus === DISTRIBUTED;
    const filters = Object.entries({ category, name, version, distributed }).filter(
      ([, value]) => value !== undefined,
    );
    const entries = await this.database.entities.find(ServiceEntry, {
      where: Object.fromEntries(filters),
      order: { onboardedAt: 'ASC', uuid: 'ASC' },
      skip: offset,
      take: limit,
    });
    if (entries.length === 0 && filters.length > 0) {
      throw new SdcError('notFound', 'SVC4642', 'Error: No %1 were found to match the criteria', [
        'services',
      ]);
    }
    return entries.map(toSummary);
  }

  async details(uuid: string): Promise<CatalogServiceDetails> {
    return toDetails((await this.database.entities.findOneBy(ServiceEntry, { uuid })) ?? unknown(uuid));
  }

  async withPackage(uuid: string): Promise<ServiceEntry> {
    const select = { uuid: true, name: true, package: true };
    return (await this.database.entities.findOne(ServiceEntry, { where: { uuid }, select })) ?? unknown(uuid);
  }
}

function unknown(uuid: string): never {
  throw new SdcError('notFound', 'SVC4503', "Error: Requested '%1' service was not found.", [uuid]);
}
