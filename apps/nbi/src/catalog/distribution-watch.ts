import { Injectable } from '@nestjs/common';
import { type DistributionNotification, distributionNotifications } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { DomainError } from '@trunkline/runtime';
import { Hub } from '../hub/hub';
import { SpecificationDrafts } from './specification-drafts';
import { Specifications } from './specifications';

/** Tells the hub of each specification that SDC distributes, once it can be ordered. */
@Injectable()
export class DistributionWatch {
  constructor(
    private readonly database: Database,
    private readonly specifications: Specifications,
    private readonly drafts: SpecificationDrafts,
    private readonly hub: Hub,
    events: EventBus,
  ) {
    events.subscribe('nbi', distributionNotifications, (notification) => this.follow(notification));
  }

  private async follow(notification: DistributionNotification): Promise<void> {
    const { serviceUUID: id, serviceName, distributionID: cause } = notification;
    if (!(await this.hub.hasListenersFor(['distributed', 'specificationCreated', 'specificationChanged'])))
      return;
    const specification = await this.specifications.find(id);
    if (!specification) return;
    if (specification.details.distributionStatus !== 'DISTRIBUTED')
      throw new DomainError('unavailable', `SO and A&AI have yet to load ${serviceName}`);
    const extras = (await this.drafts.extrasOf([id])).get(id);
    await this.database.transaction((transaction) =>
      this.hub.announce(transaction, [
        { kind: 'distributed', notification, cause },
        { kind: extras ? 'specificationChanged' : 'specificationCreated', specification, extras, cause },
      ]),
    );
  }
}
