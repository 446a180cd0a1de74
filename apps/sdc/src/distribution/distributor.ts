import { EventEmitter, once } from 'node:events';
import { Injectable } from '@nestjs/common';
import { Peers } from '@trunkline/clients';
import {
  DISTRIBUTION_CONSUMERS,
  distributionNotifications,
  type DistributionStatus,
  distributionStatuses,
} from '@trunkline/contracts';
import { Database, type Transaction } from '@trunkline/database';
import { EventBus } from '@trunkline/events';
import { Environment, PlatformSettings } from '@trunkline/runtime';
import { checksumOf, packageName, toSummary } from '../catalog/catalog-mapper';
import { ServiceEntry } from '../catalog/service-entry.entity';

const REPORTED = 'sdc.reported';

/** Tells the other apps of a service, and marks it distributed once those that need it have loaded it. */
@Injectable()
export class Distributor {
  readonly consumers: string[];
  private readonly waitMs: number;
  private readonly reports = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly database: Database,
    private readonly events: EventBus,
    settings: PlatformSettings,
    peers: Peers,
    environment: Environment,
  ) {
    // On an embedded database without Kafka, no other process could ever report.
    const shared = settings.databaseUrl !== undefined || settings.kafkaBrokers.length > 0;
    const apps = Object.entries(DISTRIBUTION_CONSUMERS);
    this.consumers = apps.filter(([app]) => shared || peers.runsHere(app)).map(([, consumer]) => consumer);
    this.waitMs = environment.integer('TRUNKLINE_SDC_DISTRIBUTION_WAIT_MS', 30_000);
    for (const [app] of apps) events.retainFor(app, distributionNotifications);
    events.subscribe('sdc', distributionStatuses, (status) => this.record(status));
    database.listen(REPORTED, () => this.reports.emit(REPORTED));
  }

  announce(transaction: Transaction, entry: ServiceEntry): void {
    this.events.publish(transaction, distributionNotifications, {
      distributionID: entry.distributionId,
      serviceName: entry.name,
      serviceVersion: entry.version,
      serviceUUID: entry.uuid,
      serviceInvariantUUID: entry.invariantUuid,
      serviceDescription: entry.description,
      workloadContext: 'Production',
      resources: entry.resources,
      serviceArtifacts: [
        {
          artifactName: packageName(entry),
          artifactType: 'TOSCA_CSAR',
          artifactURL: toSummary(entry).toscaModelURL,
          artifactDescription: 'The service package',
          artifactChecksum: checksumOf(entry.package),
          artifactUUID: entry.uuid,
          artifactVersion: '1',
        },
      ],
    });
  }

  /** The entry once it is distributed or refused, or as it is when the wait is over. Null if it is gone. */
  async outcomeOf(uuid: string): Promise<ServiceEntry | null> {
    const deadline = Date.now() + this.waitMs;
    for (;;) {
      const reported = once(this.reports, REPORTED, { signal: AbortSignal.timeout(1000) }).catch(
        () => undefined,
      );
      const entry = await this.database.entities.findOneBy(ServiceEntry, { uuid });
      if (!entry || entry.distributed || Object.values(entry.reports).some(Boolean) || Date.now() >= deadline)
        return entry;
      await reported;
    }
  }

  private async record({
    distributionID,
    consumerID,
    status,
    errorReason,
  }: DistributionStatus): Promise<void> {
    if (!status.startsWith('COMPONENT_DONE_') || !this.consumers.includes(consumerID)) return;
    const report = { [consumerID]: status.endsWith('_OK') ? '' : errorReason || 'no reason given' };
    const allLoaded = Object.fromEntries(this.consumers.map((consumer) => [consumer, '']));
    await this.database.transaction((transaction) => {
      transaction.write(
        'UPDATE sdc.service SET reports = reports || $2, distributed = distributed OR (reports || $2) @> $3 WHERE distribution_id = $1',
        [distributionID, JSON.stringify(report), JSON.stringify(allLoaded)],
      );
      transaction.notify(REPORTED);
    });
  }
}
