import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { renderTbdmtError } from './errors';
import { ExecutionController } from './execution/execution.controller';
import { Executor } from './execution/executor';
import { tbdmtSchema } from './migrations';
import { TbdmtSettings } from './settings';
import { TemplateController } from './templates/template.controller';
import { TemplateRepository } from './templates/template.repository';

@Module({
  controllers: [TemplateController, ExecutionController],
  providers: [TbdmtSettings, TemplateRepository, Executor],
})
class TbdmtModule {}

export const tbdmt: AppDefinition = {
  name: 'tbdmt',
  title: 'TBDMT',
  module: TbdmtModule,
  basePaths: ['/templates', '/execute'],
  schemas: [tbdmtSchema],
  renderError: renderTbdmtError,
};
