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
      const statuses: string[] = [];
      let errorReason: string | undefined;
      try {
        const bytes = await this.sdc.package(notification.serviceUUID);
        statuses.push('DOWNLOAD_OK');
        const { model } = await readPackage(bytes);
        await load({ ...model, version: notification.serviceVersion });
        statuses.push('DEPLOY_OK', 'COMPONENT_DONE_OK');
      } catch (error) {
        if (isTransient(error)) throw error;
        errorReason = messageOf(error);
        statuses.push(statuses.length === 0 ? 'DOWNLOAD_ERROR' : 'DEPLOY_ERROR', 'COMPONENT_DONE_ERROR');
      }
      await this.report(DISTRIBUTION_CONSUMERS[app], notification, statuses, errorReason);
    });
  }

  private report(
    consumer: string,
    { distributionID, serviceUUID }: DistributionNotification,
    statuses: string[],
    errorReason?: string,
  ): Promise<void> {
    const packageUrl = `/sdc/v1/catalog/services/${encodeURIComponent(serviceUUID)}/toscaModel`;
    return this.database.transaction((transaction) => {
      for (const status of statuses) {
        this.events.publish(transaction, distributionStatuses, {
          distributionID,
          consumerID: consumer,
          componentName: consumer,
          timestamp: Date.now(),
          artifactURL: status.startsWith('COMPONENT_') ? '' : packageUrl,
          status,
          errorReason: status.endsWith('_ERROR') ? errorReason : undefined,
        });
      }
    });
  }
}
