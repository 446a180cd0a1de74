import { Module } from '@nestjs/common';
import { ModelReceiver } from '@trunkline/distribution';
import type { AppDefinition } from '@trunkline/runtime';
import { runsSchema } from '@trunkline/workflow';
import { AssignBlocks } from './blocks/assign-blocks';
import { BuildingBlocks } from './blocks/building-blocks';
import { ControllerCalls } from './blocks/controller-calls';
import { StackBlocks } from './blocks/stack-blocks';
import { ModelCatalog } from './catalog/model-catalog';
import { CloudAccess } from './cloud/cloud-access';
import { renderSoError } from './errors';
import { Executor } from './execution/executor';
import { CreationDrafter } from './intake/creation-drafter';
import { DeletionDrafter } from './intake/deletion-drafter';
import { InstantiationController } from './intake/instantiation.controller';
import { Intake } from './intake/intake.service';
import { InventoryRecorder } from './inventory/inventory-recorder';
import { TopologyReader } from './inventory/topology-reader';
import { soSchema } from './migrations';
import { RequestRepository } from './requests/request.repository';
import { RequestsController } from './requests/requests.controller';
import { SoSettings } from './settings';

@Module({
  controllers: [InstantiationController, RequestsController],
  providers: [
    SoSettings,
    ModelReceiver,
    ModelCatalog,
    TopologyReader,
    InventoryRecorder,
    CloudAccess,
    CreationDrafter,
    DeletionDrafter,
    Intake,
    RequestRepository,
    ControllerCalls,
    AssignBlocks,
    StackBlocks,
    BuildingBlocks,
    Executor,
  ],
})
class SoModule {}

export const so: AppDefinition = {
  name: 'so',
  title: 'SO orchestration',
  module: SoModule,
  basePaths: ['/onap/so'],
  schemas: [soSchema, runsSchema('so')],
  renderError: renderSoError,
};
