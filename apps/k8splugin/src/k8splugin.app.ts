import { Module } from '@nestjs/common';
import { KubernetesModule, kubernetesSchema } from '@trunkline/kubernetes';
import type { AppDefinition } from '@trunkline/runtime';
import { Bundles } from './bundles/bundles';
import { DefinitionsController } from './bundles/definitions.controller';
import { PartRepository } from './bundles/part.repository';
import { ProfilesController } from './bundles/profiles.controller';
import { ProfileTemplatesController, TemplatesController } from './bundles/templates.controller';
import { ConfigCalls } from './configs/config-calls';
import { ConfigTasks } from './configs/config-tasks';
import { ConfigRepository } from './configs/config.repository';
import { InstanceConfigsController, ProfileConfigsController } from './configs/configs.controller';
import { ConnectivityController } from './connectivity/connectivity.controller';
import { Deployer } from './instances/deployer';
import { InstanceTasks } from './instances/instance-tasks';
import { InstanceRepository } from './instances/instance.repository';
import { InstancesController } from './instances/instances.controller';
import { Setups } from './instances/setups';
import { k8spluginSchema } from './migrations';
import { Networks } from './networks/networks';
import { NetworksController } from './networks/networks.controller';
import { OvnPlugin } from './networks/ovn-plugin';
import { PortKeeper } from './networks/port-keeper';
import { InstanceStatus } from './status/instance-status';
import { Notices } from './status/notices';
import { StatusController } from './status/status.controller';
import { SubscriptionsController } from './status/subscriptions.controller';
import { TaskCalls } from './tasks/task-calls';
import { Tasks } from './tasks/tasks';
import { TasksController } from './tasks/tasks.controller';

@Module({
  imports: [KubernetesModule],
  controllers: [
    DefinitionsController,
    ProfilesController,
    TemplatesController,
    ProfileTemplatesController,
    ConnectivityController,
    InstancesController,
    TasksController,
    StatusController,
    SubscriptionsController,
    InstanceConfigsController,
    ProfileConfigsController,
    NetworksController,
  ],
  providers: [
    PartRepository,
    Bundles,
    Tasks,
    TaskCalls,
    InstanceRepository,
    Setups,
    Deployer,
    InstanceTasks,
    InstanceStatus,
    Notices,
    ConfigRepository,
    ConfigTasks,
    ConfigCalls,
    OvnPlugin,
    Networks,
    PortKeeper,
  ],
})
class K8spluginModule {}

export const k8splugin: AppDefinition = {
  name: 'k8splugin',
  title: 'k8splugin',
  module: K8spluginModule,
  basePaths: ['/v1'],
  schemas: [kubernetesSchema, k8spluginSchema],
  renderError: ({ message }) => `${message}\n`,
};
