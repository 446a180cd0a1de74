import { Module } from '@nestjs/common';
import type { AppDefinition } from '@trunkline/runtime';
import { AnchorController } from './admin/anchor.controller';
import { Anchors } from './admin/anchors';
import { DataspaceController } from './admin/dataspace.controller';
import { Dataspaces } from './admin/dataspaces';
import { SchemaSetController } from './admin/schema-set.controller';
import { SchemaSets } from './admin/schema-sets';
import { DeltaController } from './delta/delta.controller';
import { Deltas } from './delta/deltas';
import { renderCpsError } from './errors';
import { ChangeEvents } from './events/change-events';
import { SubscriptionAnchor } from './events/subscription-anchor';
import { SubscriptionController } from './events/subscription.controller';
import { History } from './history/history';
import { HistorySearch } from './history/history-search';
import { HistoryController } from './history/history.controller';
import { Sweeper } from './history/sweeper';
import { cpsSchema } from './migrations';
import { ncmpSchema } from './ncmp/migrations';
import { NCMP } from './ncmp/parts';
import { DataReader } from './reading/data-reader';
import { ReadController } from './reading/read.controller';
import { Selector } from './reading/selector';
import { CpsSettings } from './settings';
import { DataWriter } from './writing/data-writer';
import { WriteController } from './writing/write.controller';

@Module({
  controllers: [
    DataspaceController,
    SchemaSetController,
    AnchorController,
    ReadController,
    WriteController,
    DeltaController,
    SubscriptionController,
    HistoryController,
    ...NCMP.controllers,
  ],
  providers: [
    CpsSettings,
    Dataspaces,
    SchemaSets,
    Anchors,
    Selector,
    DataReader,
    DataWriter,
    Deltas,
    SubscriptionAnchor,
    ChangeEvents,
    History,
    HistorySearch,
    Sweeper,
    ...NCMP.providers,
  ],
})
class CpsModule {}

export const cps: AppDefinition = {
  name: 'cps',
  title: 'CPS',
  module: CpsModule,
  basePaths: ['/cps', '/cps-temporal', '/ncmp', '/ncmpInventory'],
  schemas: [cpsSchema, ncmpSchema],
  renderError: renderCpsError,
};
