import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type CpsAction, cpsDataUpdates } from '@trunkline/contracts';
import { Parameters, parsePath, quoted, selectionSql } from '@trunkline/cps-path';
import { Database, type Transaction } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import type { Anchor } from '../admin/anchors';
import { HIDDEN_PREFIX } from '../admin/names';
import { timestampOf } from '../history/timestamps';
import { CpsSettings } from '../settings';
import { SubscriptionAnchor } from './subscription-anchor';

const TYPE = 'org.onap.cps.events.model.CpsDataUpdatedEvent';

@Injectable()
export class ChangeEvents {
  constructor(
    private readonly database: Database,
    private readonly bus: EventBus,
    private readonly settings: CpsSettings,
    private readonly subscriptions: SubscriptionAnchor,
  ) {}

  /** A subscription to a dataspace covers the anchors that it names, or all if it has no `anchors`. */
  async areWanted({ dataspace, name }: Anchor): Promise<boolean> {
    if (dataspace.startsWith(HIDDEN_PREFIX)) return false;
    if (this.settings.events === 'all') return true;
    const { id, layout } = this.subscriptions.anchor;
    const parameters = new Parameters();
    const has = (rest: string): string => {
      const path = parsePath(`/dataspaces/dataspace[@name=${quoted(dataspace)}]${rest}`);
      return `EXISTS (${selectionSql(layout, path, parameters)})`;
    };
    const wanted = await this.database.query(
      `SELECT FROM cps.anchor a WHERE id = ${parameters.add(id, 'int')}
       AND CASE WHEN ${has('/anchors')} THEN ${has(`/anchors/anchor[@name=${quoted(name)}]`)} ELSE ${has('')} END`,
      parameters.values,
    );
    return wanted.length > 0;
  }

  publish(
    transaction: Transaction,
    anchor: Anchor,
    { action, xpath, observedAt }: { action: CpsAction; xpath: string; observedAt?: string },
  ): void {
    const time = new Date().toISOString();
    this.bus.publish(transaction, cpsDataUpdates, {
      specversion: '1.0',
      id: randomUUID(),
      source: 'CPS',
      type: TYPE,
      dataschema: `urn:cps:${TYPE}:1.0.0`,
      datacontenttype: 'application/json',
      time,
      correlationid: `${anchor.dataspace}:${anchor.name}`,
      data: {
        eventPayload: {
          observedTimestamp: timestampOf(new Date(observedAt ?? time)),
          dataspaceName: anchor.dataspace,
          schemaSetName: anchor.schemaSet,
          anchorName: anchor.name,
          action,
          xpath,
        },
      },
    });
  }
}
