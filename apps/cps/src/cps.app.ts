import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';

@Module({})
class CpsModule {}

export const cps: AppDefinition = {
  name: 'cps',
  title: 'CPS',
  module: CpsModule,
  basePaths: ['/cps', '/cps-temporal'],
  schemas: [],
  renderError: ({ message }) => ({ message }),
};
