import { STATUS_CODES } from 'node:http';
import { Module } from '@nestjs/common';
import { KubernetesModule, kubernetesSchema } from '@trunkline/kubernetes';
import type { AppDefinition } from '@trunkline/runtime';
import { runsSchema } from '@trunkline/workflow';
import { ClusterEnrolment } from './clusters/cluster-enrolment';
import { ClustersController } from './clusters/clusters.controller';
import { Placement } from './clusters/placement';
import { Convergence } from './deployment/convergence';
import { VnfRecords } from './deployment/vnf-records';
import { DescriptorSource } from './instances/descriptor-source';
import { InstanceRepository } from './instances/instance.repository';
import { Instances } from './instances/instances';
import { InstancesController } from './instances/instances.controller';
import { cnfmSchema } from './migrations';
import { OperationIntake } from './operations/operation-intake';
import { OperationRunner } from './operations/operation-runner';
import { OperationRepository } from './operations/operation.repository';
import { OperationsController } from './operations/operations.controller';
import { Notifier } from './subscriptions/notifier';
import { SubscriptionsController } from './subscriptions/subscriptions.controller';

@Module({
  imports: [KubernetesModule],
  controllers: [InstancesController, OperationsController, SubscriptionsController, ClustersController],
  providers: [
    ClusterEnrolment,
    Placement,
    DescriptorSource,
    InstanceRepository,
    Instances,
    VnfRecords,
    Convergence,
    OperationRepository,
    OperationRunner,
    OperationIntake,
    Notifier,
  ],
})
class CnfmModule {}

export const cnfm: AppDefinition = {
  name: 'cnfm',
  title: 'CNFM',
  module: CnfmModule,
  basePaths: ['/so/so-cnfm'],
  schemas: [kubernetesSchema, cnfmSchema, runsSchema('cnfm')],
  renderError: ({ status, message }) => ({ title: STATUS_CODES[status], status, detail: message }),
};
