import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { renderNamingError } from './errors';
import { namingSchema } from './migrations';
import { InventoryCheck } from './names/inventory-check';
import { NameRepository } from './names/name.repository';
import { NamingService } from './names/naming.service';
import { NamingController } from './naming.controller';
import { PolicyService } from './policies/policy.service';

@Module({
  controllers: [NamingController],
  providers: [NamingService, NameRepository, InventoryCheck, PolicyService],
})
class NamingModule {}

export const naming: AppDefinition = {
  name: 'naming',
  title: 'Naming',
  module: NamingModule,
  basePaths: ['/web'],
  schemas: [namingSchema],
  renderError: renderNamingError,
};
