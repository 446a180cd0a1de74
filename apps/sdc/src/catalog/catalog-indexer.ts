import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { isTransient, Lifecycle, log, messageOf } from '@trunkline/runtime';
import { readServiceFiles } from '@trunkline/tosca';
import { IsNull } from 'typeorm';
import { Asset, assetOf } from './asset.entity';
import { Assets } from './assets';
import { enterResources, serviceFacts } from './package-facts';

/** Lists the artifacts and resources of packages that were stored without them, which a migration in SQL cannot do. */
@Injectable()
export class CatalogIndexer {
  constructor(
    private readonly database: Database,
    lifecycle: Lifecycle,
  ) {
    lifecycle.addSetup(async () => {
      while (await this.indexNext());
    });
  }

  private indexNext(): Promise<boolean> {
    return this.database.transaction(async (transaction) => {
      const assets = await Assets.forWriting(transaction);
      const service = await assets.entities.findOne(Asset, {
        where: { artifacts: IsNull() },
        order: { createdAt: 'ASC' },
      });
      if (!service) return false;
      try {
        const files = await assets.storedFiles(service);
        const found = await readServiceFiles(files);
        const { artifacts, metadata } = serviceFacts(found, files);
        await assets.update(service.uuid, { artifacts, metadata });
        await enterResources(assets, assetOf(service, { artifacts }), found);
      } catch (error) {
        if (isTransient(error)) throw error;
        log.warn(
          { service: service.name, reason: messageOf(error) },
          'a stored package could not be indexed',
        );
        await assets.update(service.uuid, { artifacts: [] });
      }
      return true;
    });
  }
}
