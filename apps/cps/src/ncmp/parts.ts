import { CachedData } from './data/cached-data';
import { DataController } from './data/data.controller';
import { DeferredReads } from './data/deferred-reads';
import { DmiClient } from './dmi/dmi-client';
import { DmiHealth } from './dmi/dmi-health';
import { DeviceWatch } from './handles/device-watch';
import { Handles } from './handles/handles';
import { HandlesController, InventoryController } from './handles/handles.controller';
import { Registration } from './handles/registration';
import { ModuleSets } from './modules/module-sets';
import { ModuleSync } from './modules/module-sync';

export const NCMP = {
  controllers: [InventoryController, HandlesController, DataController],
  providers: [
    Handles,
    Registration,
    DeviceWatch,
    DmiClient,
    DmiHealth,
    ModuleSets,
    ModuleSync,
    CachedData,
    DeferredReads,
  ],
};
