import { Injectable } from '@nestjs/common';
import { Environment } from '@trunkline/runtime';

export const MAX_RETENTION_DAYS = 36_500;

@Injectable()
export class CpsSettings {
  /** For dataspaces that have no retention of their own. */
  readonly retentionDays: number;
  /** Which anchors' changes become events. */
  readonly events: 'subscribed' | 'all';

  constructor(environment: Environment) {
    this.retentionDays = environment.integer('TRUNKLINE_CPS_RETENTION_DAYS', 30, { max: MAX_RETENTION_DAYS });
    this.events = environment.choice('TRUNKLINE_CPS_EVENTS', ['subscribed', 'all'], 'subscribed');
  }
}
