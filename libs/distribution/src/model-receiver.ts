import { Injectable } from '@nestjs/common';
import { SdcClient } from '@trunkline/clients';
import {
  DISTRIBUTION_CONSUMERS,
  type DistributionNotification,
  distributionNotifications,
  distributionStatuses,
} from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { isTransient, messageOf } from '@trunkline/runtime';
import { readPackage, type ServiceModel } from '@trunkline/tosca';

/** An app's side of SDC's distribution: hear of a service, fetch its package, load it, and report back. */
@Injectable()
export class ModelReceiver {
  constructor(
    private readonly database: Database,
    private readonly events: EventBus,
    private readonly sdc: SdcClient,
  ) {}

  receive(
    app: keyof typeof DISTRIBUTION_CONSUMERS,
    load: (model: ServiceModel & { version: string }) => Promise<void>,
  ): void {
    this.events.subscribe(app, distributionNotifications, async (notification) => {
      let errorReason: string | undefined;
      try {
        const { model } = await readPackage(await this.sdc.package(notification.serviceUUID));
        await load({ ...model, version: notification.serviceVersion });
      } catch (error) {
        if (isTransient(error)) throw error;
        errorReason = messageOf(error);
      }
      await this.report(DISTRIBUTION_CONSUMERS[app], notification, errorReason);
    });
  }

  private report(
    consumer: string,
    { distributionID }: DistributionNotification,
    errorReason?: string,
  ): Promise<void> {
    return this.database.transaction((transaction) =>
      this.events.publish(transaction, distributionStatuses, {
        distributionID,
        consumerID: consumer,
        componentName: consumer,
        timestamp: Date.now(),
        artifactURL: '',
        status: errorReason === undefined ? 'COMPONENT_DONE_OK' : 'COMPONENT_DONE_ERROR',
        errorReason,
      }),
    );
  }
}
