import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { ConfigurationController } from './configuration/configuration.controller';
import { ConfigurationStore } from './configuration/configuration-store';
import { LcmIntake } from './lcm/lcm-intake';
import { LcmRunner } from './lcm/lcm-runner';
import { LCM_PATH, LcmController } from './lcm/lcm.controller';
import { RequestRepository } from './lcm/request.repository';
import { appcSchema } from './migrations';
import { AdapterController } from './saltstack/adapter.controller';
import { SaltAdapter } from './saltstack/salt-adapter';
import { SshSessions } from './saltstack/ssh-sessions';
import { AppcSettings } from './settings';

@Module({
  controllers: [LcmController, AdapterController, ConfigurationController],
  providers: [
    AppcSettings,
    ConfigurationStore,
    SshSessions,
    SaltAdapter,
    RequestRepository,
    LcmIntake,
    LcmRunner,
  ],
})
class AppcModule {}

export const appc: AppDefinition = {
  name: 'appc',
  title: 'APPC',
  module: AppcModule,
  basePaths: ['/appc', LCM_PATH],
  schemas: [appcSchema],
  renderError: ({ status, message, path }) =>
    path.startsWith(LCM_PATH)
      ? { output: { status: { code: status >= 500 ? 200 : status === 400 ? 303 : 300, message } } }
      : { status, message },
};
