import { Module } from '@nestjs/common';
import { ModelReceiver } from '@trunkline/distribution';
import type { AppDefinition } from '@trunkline/runtime';
import { BulkController } from './bulk.controller';
import { renderAaiError } from './errors';
import { LookupIndex } from './graph/lookup-index';
import { NodeRepository } from './graph/node.repository';
import { Tally } from './graph/tally';
import { EchoController, InventoryController } from './inventory.controller';
import { aaiSchema } from './migrations';
import { ModelLoader } from './models/model-loader';
import { InventoryReader } from './reading/inventory-reader';
import { InventorySchema } from './schema/inventory-schema';
import { loadSchema } from './schema/schema-files';
import { AaiSettings } from './settings';
import { TopologyReader } from './topology/topology-reader';
import { InventoryWriter } from './writing/inventory-writer';
import { OlderBulk } from './writing/older-bulk';

@Module({
  controllers: [EchoController, BulkController, InventoryController],
  providers: [
    AaiSettings,
    {
      provide: InventorySchema,
      inject: [AaiSettings],
      useFactory: ({ schemaPaths }: AaiSettings) => loadSchema(schemaPaths),
    },
    LookupIndex,
    Tally,
    TopologyReader,
    OlderBulk,
    NodeRepository,
    InventoryReader,
    InventoryWriter,
    ModelReceiver,
    ModelLoader,
  ],
})
class AaiModule {}

export const aai: AppDefinition = {
  name: 'aai',
  title: 'A&AI inventory',
  module: AaiModule,
  basePaths: ['/aai'],
  schemas: [aaiSchema],
  renderError: renderAaiError,
};
