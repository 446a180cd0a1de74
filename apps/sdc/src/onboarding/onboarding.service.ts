import { Injectable } from '@nestjs/common';
import { type Archive, digestOf } from '@trunkline/archive';
import { Database, type Transaction } from '@trunkline/database';
import { DomainError, log } from '@trunkline/runtime';
import { openPackage, readResourceFiles, readServiceFiles, type ServicePackage } from '@trunkline/tosca';
import { Not } from 'typeorm';
import { Asset, type AssetKind, assetOf } from '../catalog/asset.entity';
import { Assets } from '../catalog/assets';
import { enterResources, resourceFacts, serviceFacts } from '../catalog/package-facts';
import { freeVersion, nextMajor } from '../catalog/versions';
import { zipChecked } from '../design/packer';
import { Distributor } from '../distribution/distributor';
import { TargetCheck } from '../distribution/target-check';
import { readResolved } from '../functions/resolver';

interface Outcome {
  asset: Asset;
  isNew: boolean;
}

interface Upload {
  bytes: Buffer;
  files: Archive;
  user: string;
}

/** The short way into the catalog: a package becomes a certified asset under its own UUIDs. */
@Injectable()
export class Onboarding {
  constructor(
    private readonly database: Database,
    private readonly distributor: Distributor,
    private readonly targets: TargetCheck,
  ) {}

  /** Also distributes it, and waits until it can be ordered. */
  async service(bytes: Buffer, user: string): Promise<Outcome> {
    const files = await openPackage(bytes);
    const written = await readServiceFiles(files);
    const { asset, isNew } = await this.database.transaction((transaction) =>
      this.storeService(transaction, written, { bytes, files, user }),
    );
    const settled = await this.distributor.settle(asset);
    settled.warnings.push(...(await this.targets.of(written.model)));
    if (isNew) log.info({ service: asset.name, version: asset.version }, 'service onboarded');
    return { asset: settled, isNew };
  }

  async resource(bytes: Buffer, user: string): Promise<Outcome> {
    const files = await openPackage(bytes);
    const found = await readResourceFiles(files);
    const content = { ...resourceFacts(found, files), digest: digestOf(files), package: bytes };
    const { uuid, invariantUuid, name, version } = found.resource;
    return this.database.transaction(async (transaction) => {
      const assets = await Assets.forWriting(transaction);
      const existing = await assets.find(uuid);
      // One that was known only from inside a service now gets its own package.
      if (existing?.source) await assets.update(uuid, content);
      else if (existing) await checkSame(assets, existing, 'resources', content.digest);
      if (existing) return { asset: assetOf(existing, content), isNew: false };

      const family = await assets.family(invariantUuid);
      const identity = {
        uuid,
        invariantUuid,
        name: family[0]?.name ?? name,
        version: freeVersion(
          version,
          family.map((each) => each.version),
        ),
      };
      const asset = assetOf({ ...identity, kind: 'resources', state: 'CERTIFIED', updatedBy: user }, content);
      await assets.insert(asset);
      return { asset, isNew: true };
    });
  }

  private async storeService(
    transaction: Transaction,
    written: ServicePackage,
    upload: Upload,
  ): Promise<Outcome> {
    const assets = await Assets.forWriting(transaction);
    const { uuid, invariantUuid, name } = written.model;
    const existing = await assets.find(uuid);
    if (existing) {
      await checkSame(assets, existing, 'services', written.digest);
      // Sending it again is how an operator repeats a distribution that did not get through.
      if (!existing.distributed && existing.state === 'CERTIFIED')
        await this.distributor.announce(transaction, assets, existing, upload.user);
      return { asset: existing, isNew: false };
    }

    const taken = await assets.versionsOf(invariantUuid);
    const version = written.model.version ?? nextMajor(taken);
    if (taken.includes(version))
      throw new DomainError(
        'conflict',
        `${name} ${version} is in the catalog with other content. Raise metadata.version.`,
      );
    const { files, found } = await readResolved(assets, upload.files, written);
    const asset = assetOf(
      { uuid, invariantUuid, name, version, kind: 'services', state: 'CERTIFIED', updatedBy: upload.user },
      serviceFacts(found, files),
      { digest: written.digest, package: files === upload.files ? upload.bytes : await zipChecked(files) },
    );
    if (await assets.entities.existsBy(Asset, { kind: 'services', name, invariantUuid: Not(invariantUuid) }))
      asset.warnings.push(`Another service in the catalog is also named ${name}`);
    await assets.insert(asset);
    await enterResources(assets, asset, found);
    await this.distributor.announce(transaction, assets, asset, upload.user);
    return { asset, isNew: true };
  }
}

/** The content is the same if it is what was sent before, or what the catalog hands out. */
async function checkSame(assets: Assets, existing: Asset, kind: AssetKind, digest: string): Promise<void> {
  if (
    existing.kind === kind &&
    (existing.digest === digest || digestOf(await assets.storedFiles(existing)) === digest)
  )
    return;
  throw new DomainError(
    'conflict',
    `${existing.name} ${existing.version} has the UUID ${existing.uuid} and other content. A changed package needs a new UUID.`,
  );
}
