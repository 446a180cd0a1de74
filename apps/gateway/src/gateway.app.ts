import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { Dispatcher } from './interactions/dispatcher';
import { EventIntake } from './interactions/event-intake';
import { InteractionRepository } from './interactions/interaction.repository';
import { Interactions } from './interactions/interactions';
import { EventsController, InteractionsController } from './interactions/interactions.controller';
import { gatewaySchema } from './migrations';
import { Specifications } from './specifications/specifications';
import { SpecificationsController } from './specifications/specifications.controller';
import { TargetCaller } from './targets/target-caller';
import { Targets } from './targets/targets';
import { TargetsController } from './targets/targets.controller';

@Module({
  controllers: [SpecificationsController, TargetsController, InteractionsController, EventsController],
  providers: [
    Specifications,
    Targets,
    TargetCaller,
    InteractionRepository,
    Interactions,
    Dispatcher,
    EventIntake,
  ],
})
class GatewayModule {}

export const gateway: AppDefinition = {
  name: 'gateway',
  title: 'Gateway',
  module: GatewayModule,
  basePaths: ['/gateway'],
  schemas: [gatewaySchema],
  renderError: ({ status, message }) => ({ status, message }),
};
