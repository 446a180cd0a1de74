import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { CatalogController } from './catalog/catalog.controller';
import { Catalog } from './catalog/catalog.service';
import { Distributor } from './distribution/distributor';
import { renderSdcError } from './errors';
import { sdcSchema } from './migrations';
import { OnboardingController } from './onboarding/onboarding.controller';
import { Onboarding } from './onboarding/onboarding.service';

@Module({
  controllers: [CatalogController, OnboardingController],
  providers: [Catalog, Onboarding, Distributor],
})
class SdcModule {}

export const sdc: AppDefinition = {
  name: 'sdc',
  title: 'SDC catalog',
  module: SdcModule,
  basePaths: ['/sdc'],
  schemas: [sdcSchema],
  renderError: renderSdcError,
};
