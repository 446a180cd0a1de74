import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';

@Module({})
class CnfmModule {}

export const cnfm: AppDefinition = {
  name: 'cnfm',
  title: 'CNFM',
  module: CnfmModule,
  basePaths: ['/so/so-cnfm'],
  schemas: [],
  renderError: ({ message }) => ({ message }),
};
