import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { sdncSchema } from './migrations';
import { TopologyController } from './topology/topology.controller';
import { TopologyRepository } from './topology/topology.repository';
import { TopologyService } from './topology/topology.service';

const ERROR_TAGS: Record<number, string> = {
  400: 'invalid-value',
  401: 'access-denied',
  403: 'access-denied',
  404: 'data-missing',
  413: 'too-big',
};

@Module({ controllers: [TopologyController], providers: [TopologyService, TopologyRepository] })
class SdncModule {}

export const sdnc: AppDefinition = {
  name: 'sdnc',
  title: 'SDNC topology',
  module: SdncModule,
  basePaths: ['/restconf'],
  schemas: [sdncSchema],
  renderError: ({ status, message }) => ({
    errors: {
      error: [
        {
          'error-type': 'application',
          'error-tag': ERROR_TAGS[status] ?? 'operation-failed',
          'error-message': message,
        },
      ],
    },
  }),
};
