import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import { enqueue, QueueWorker } from '@trunkline/events';
import { Lifecycle, toText } from '@trunkline/runtime';
import { parseExactJson, readJson } from '@trunkline/yang';
import { type AnchorName, Anchors } from '../../admin/anchors';
import { CpsError } from '../../errors';
import { DataWriter } from '../../writing/data-writer';
import { DmiClient } from '../dmi/dmi-client';
import type { Handle } from '../handles/handle';
import { Handles } from '../handles/handles';
import { DATASPACE, ModuleSets } from '../modules/module-sets';

const QUEUE = 'ncmp.data-sync';
/** About a day. */
const RETRY = { retries: 300, baseMs: 1000, maxMs: 300_000 };

const anchorOf = (id: string): AnchorName => ({ dataspace: DATASPACE, name: id });

/** The copy of a device's data, in an anchor named like its handle. */
@Injectable()
export class CachedData {
  constructor(
    private readonly database: Database,
    private readonly handles: Handles,
    private readonly sets: ModuleSets,
    private readonly anchors: Anchors,
    private readonly writer: DataWriter,
    private readonly dmi: DmiClient,
    lifecycle: Lifecycle,
  ) {
    lifecycle.addWorker(new QueueWorker(database, QUEUE, RETRY, (id) => this.synchronize(toText(id))));
  }

  anchorFor({ id, syncState }: Handle): AnchorName {
    if (syncState === 'NONE_REQUESTED')
      throw new CpsError('conflict', 'State mismatch exception.', `Data sync is not enabled for ${id}`);
    return anchorOf(id);
  }

  switch(handle: Handle, isOn: boolean): Promise<void> {
    return this.database.transaction((transaction) => {
      transaction.write('UPDATE ncmp.handle SET sync_state = $2, updated_at = now() WHERE id = $1', [
        handle.id,
        isOn ? 'UNSYNCHRONIZED' : 'NONE_REQUESTED',
      ]);
      this.refresh(transaction, [{ ...handle, syncState: 'UNSYNCHRONIZED' }]);
    });
  }

  /** Has the copies that these handles had brought in line with what the handles now are. */
  refresh(transaction: Transaction, handles: Handle[]): void {
    const synced = handles.filter(({ syncState }) => syncState !== 'NONE_REQUESTED');
    enqueue(
      transaction,
      QUEUE,
      synced.map(({ id, dataDmi }) => ({ key: id, lane: dataDmi, payload: id })),
    );
  }

  async afterWrite(handle: Handle): Promise<void> {
    if (handle.syncState !== 'NONE_REQUESTED')
      await this.database.transaction((transaction) => this.refresh(transaction, [handle]));
  }

  private async synchronize(id: string): Promise<void> {
    const found = (await this.handles.findAll([id])).get(id);
    const handle = found?.id === id && found.syncState !== 'NONE_REQUESTED' ? found : undefined;
    const name = anchorOf(id);
    const existing = await this.anchors.get(name).catch((error: unknown) => {
      if (!(error instanceof CpsError)) throw error;
    });
    const isUsable = existing?.schemaSet === handle?.moduleSet;
    if (existing && !isUsable) await this.writer.removeAnchor(name);
    if (!handle?.moduleSet) return;
    if (!existing || !isUsable) {
      await this.sets.restore(handle.moduleSet);
      await this.anchors.create(name, handle.moduleSet);
    }

    const bytes = await this.dmi.data(handle, {
      operation: 'read',
      store: 'ncmp-datastore:passthrough-operational',
    });
    await this.writer.replaceAll(name, (root) => readJson(root, parseExactJson(bytes.toString())));
    await this.database.query(
      `UPDATE ncmp.handle SET sync_state = 'SYNCHRONIZED', synced_at = now() WHERE id = $1 AND sync_state <> 'NONE_REQUESTED'`,
      [id],
    );
  }
}
