import { Module } from '@nestjs/common';
import { ModelReceiver } from '@trunkline/distribution';
import type { AppDefinition } from '@trunkline/runtime';
import { renderAaiError } from './errors';
import { NodeRepository } from './graph/node.repository';
import { EchoController, InventoryController } from './inventory.controller';
import { aaiSchema } from './migrations';
import { ModelLoader } from './models/model-loader';
import { InventoryReader } from './reading/inventory-reader';
import { EDGE_RULES } from './schema/edge-rules';
import { InventorySchema } from './schema/inventory-schema';
import { NODE_TYPES } from './schema/node-types';
import { InventoryWriter } from './writing/inventory-writer';

@Module({
  controllers: [EchoController, InventoryController],
  providers: [
    { provide: InventorySchema, useFactory: () => new InventorySchema(NODE_TYPES, EDGE_RULES) },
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
