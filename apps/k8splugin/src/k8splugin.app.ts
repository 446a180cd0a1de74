import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';

@Module({})
class K8spluginModule {}

export const k8splugin: AppDefinition = {
  name: 'k8splugin',
  title: 'k8splugin',
  module: K8spluginModule,
  basePaths: ['/v1'],
  schemas: [],
  renderError: ({ message }) => ({ message }),
};
