import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';

@Module({})
class TbdmtModule {}

export const tbdmt: AppDefinition = {
  name: 'tbdmt',
  title: 'TBDMT',
  module: TbdmtModule,
  basePaths: ['/templates', '/execute'],
  schemas: [],
  renderError: ({ message }) => ({ message }),
};
