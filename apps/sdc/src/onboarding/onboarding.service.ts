import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { CatalogServiceDetails } from '@trunkline/contracts';
import { Database, type Transaction } from '@trunkline/database';
import { DomainError, log } from '@trunkline/runtime';
import { readPackage, type ServicePackage } from '@trunkline/tosca';
import { toCatalogResource, toDetails } from '../catalog/catalog-mapper';
import { ServiceEntry } from '../catalog/service-entry.entity';
import { Distributor } from '../distribution/distributor';

@Injectable()
export class Onboarding {
  constructor(
    private readonly database: Database,
    private readonly distributor: Distributor,
  ) {}

  /** Stores and distributes a package, and waits until it can be ordered. */
  async onboard(zip: Buffer, user: string): Promise<{ service: CatalogServiceDetails; isNew: boolean }> {
    const servicePackage = await readPackage(zip);
    const { uuid, name } = servicePackage.model;
    const isNew = await this.database.transaction((transaction) =>
      this.store(transaction, servicePackage, zip, user),
    );

    const entry = await this.distributor.outcomeOf(uuid);
    const refusals = Object.entries(entry?.reports ?? {}).filter(([, reason]) => reason !== '');
    if (!entry || (!entry.distributed && refusals.length > 0)) {
      await this.database.entities.delete(ServiceEntry, { uuid, distributed: false });
      const reasons = refusals.map(([consumer, reason]) => `${consumer}: ${reason}`).join('; ');
      throw new DomainError('conflict', `${name} could not be distributed. ${reasons}`);
    }
    if (isNew) log.info({ service: name, version: entry.version }, 'service onboarded');
    return { service: toDetails(entry), isNew };
  }

  private async store(
    transaction: Transaction,
    { model, digest }: ServicePackage,
    zip: Buffer,
    user: string,
  ): Promise<boolean> {
    transaction.lock('sdc.onboarding');
    const entities = await transaction.entities();
    const { uuid, invariantUuid, name } = model;
    const existing = await entities.findOneBy(ServiceEntry, { uuid });
    if (existing) {
      if (existing.digest !== digest) {
        throw new DomainError(
          'conflict',
          `${existing.name} ${existing.version} has the UUID ${uuid} and other content. A changed package needs a new UUID.`,
        );
      }
      // Sending it again is how an operator repeats a distribution that did not get through.
      if (!existing.distributed)
        this.distributor.announce(transaction, Object.assign(existing, { package: zip }));
      return false;
    }

    const relatives = await entities.findBy(ServiceEntry, [{ invariantUuid }, { name }]);
    const versions = relatives
      .filter((other) => other.invariantUuid === invariantUuid)
      .map((other) => other.version);
    const version =
      model.version ?? `${Math.max(0, ...versions.map((each) => Number.parseInt(each) || 0)) + 1}.0`;
    if (versions.includes(version)) {
      throw new DomainError(
        'conflict',
        `${name} ${version} is in the catalog with other content. Raise metadata.version.`,
      );
    }
    const namesakes =
      relatives.length > versions.length ? [`Another service in the catalog is also named ${name}`] : [];
    const entry: ServiceEntry = {
      uuid,
      invariantUuid,
      name,
      version,
      digest,
      category: model.category,
      description: model.description,
      resources: model.resources.map(toCatalogResource),
      warnings: [...model.warnings, ...namesakes],
      onboardedBy: user,
      onboardedAt: new Date(),
      package: zip,
      distributionId: randomUUID(),
      distributed: this.distributor.consumers.length === 0,
      reports: {},
    };
    await entities.insert(ServiceEntry, entry);
    this.distributor.announce(transaction, entry);
    return true;
  }
}
