import { Injectable } from '@nestjs/common';
import { Database } from '@trunkline/database';
import { ModelReceiver } from '@trunkline/distribution';
import type { ServiceModel } from '@trunkline/tosca';
import { LRUCache } from 'lru-cache';
import { StoredModel } from './stored-model.entity';

const CHANGED = 'so.model';

/** SO's own copy of the distributed models, so that work goes on while SDC is away. */
@Injectable()
export class ModelCatalog {
  private readonly cache = new LRUCache<string, ServiceModel>({ max: 50 });

  constructor(
    private readonly database: Database,
    receiver: ModelReceiver,
  ) {
    database.listen(CHANGED, () => this.cache.clear());
    receiver.receive('so', (model) =>
      database.transaction(async (transaction) => {
        await (await transaction.entities()).upsert(StoredModel, { uuid: model.uuid, model }, ['uuid']);
        transaction.notify(CHANGED);
      }),
    );
  }

  async find(uuid: string | undefined): Promise<ServiceModel | undefined> {
    if (uuid === undefined) return undefined;
    if (!this.cache.has(uuid)) {
      const stored = await this.database.entities.findOneBy(StoredModel, { uuid });
      if (stored) this.cache.set(uuid, stored.model as ServiceModel);
    }
    return this.cache.get(uuid);
  }
}
