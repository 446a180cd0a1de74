import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { runsSchema } from '@trunkline/workflow';
import { Specifications } from './catalog/specifications';
import { renderNbiError } from './errors';
import { Hub } from './hub/hub';
import { Subscriptions } from './hub/subscriptions';
import { ServiceInventory } from './inventory/service-inventory';
import { nbiSchema } from './migrations';
import { HubController } from './onap/hub.controller';
import { OrderController } from './onap/order.controller';
import { ServiceController } from './onap/service.controller';
import { SpecificationController } from './onap/specification.controller';
import { StatusController } from './onap/status.controller';
import { Acceptance } from './orders/acceptance';
import { Fulfilment } from './orders/fulfilment';
import { OrderEngine } from './orders/order-engine';
import { OrderRepository } from './orders/order.repository';
import { NbiSettings } from './settings';

@Module({
  controllers: [OrderController, SpecificationController, ServiceController, HubController, StatusController],
  providers: [
    NbiSettings,
    Specifications,
    ServiceInventory,
    Subscriptions,
    Hub,
    OrderRepository,
    Acceptance,
    Fulfilment,
    OrderEngine,
  ],
})
class NbiModule {}

export const nbi: AppDefinition = {
  name: 'nbi',
  title: 'NBI orders',
  module: NbiModule,
  basePaths: ['/nbi/api'],
  schemas: [nbiSchema, runsSchema('nbi')],
  renderError: renderNbiError,
};
