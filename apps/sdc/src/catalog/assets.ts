import { type Archive, folderOf, writeZip } from '@trunkline/archive';
import type { Transaction } from '@trunkline/database';
import { own } from '@trunkline/runtime';
import { linkFolder, openPackage, readServiceFiles, resourceCutFrom, revisionOf } from '@trunkline/tosca';
import type { EntityManager } from 'typeorm';
import { assetNotFound, SdcError } from '../errors';
import { Asset, type AssetKind } from './asset.entity';

/** The stored assets and their files, inside a transaction or outside of one. */
export class Assets {
  constructor(readonly entities: EntityManager) {}

  /** The catalog is changed by one writer at a time, which keeps names and version numbers unique. */
  static async forWriting(transaction: Transaction): Promise<Assets> {
    transaction.lock('sdc.onboarding');
    return new Assets(await transaction.entities());
  }

  find(uuid: string): Promise<Asset | null> {
    return this.entities.findOneBy(Asset, { uuid });
  }

  async get(kind: AssetKind, uuid: string): Promise<Asset> {
    const asset = await this.find(uuid);
    if (asset?.kind !== kind) throw assetNotFound(kind, uuid);
    return asset;
  }

  /** Every version under an invariant id. */
  family(invariantUuid: string): Promise<Pick<Asset, 'uuid' | 'name' | 'version' | 'state' | 'updatedBy'>[]> {
    const select = { uuid: true, name: true, version: true, state: true, updatedBy: true };
    return this.entities.find(Asset, { where: { invariantUuid }, select, order: { createdAt: 'ASC' } });
  }

  async versionsOf(invariantUuid: string): Promise<string[]> {
    return (await this.family(invariantUuid)).map(({ version }) => version);
  }

  async insert(asset: Asset): Promise<void> {
    await this.entities.getRepository<object>(Asset).insert(asset);
  }

  async update(uuid: string, changes: Partial<Asset>): Promise<void> {
    await this.entities.getRepository<object>(Asset).update(uuid, changes);
  }

  /** The archive to which the paths of an asset's artifacts refer. */
  async storedFiles({ uuid, source }: Asset): Promise<Archive> {
    const bytes = await this.storedBytes(source ?? uuid);
    return bytes ? openPackage(bytes) : new Map();
  }

  /** The asset as a package of its own, if it can be one. */
  async ownFiles(asset: Asset): Promise<Archive | undefined> {
    const files = await this.storedFiles(asset);
    if (asset.source === null) return asset.hasTemplate ? files : undefined;
    const resource = (await readServiceFiles(files)).model.resources.find(({ uuid }) => uuid === asset.uuid);
    const link = resource && own(revisionOf(files).links, resource.instanceName);
    return link ? folderOf(files, linkFolder(link)) : resource && resourceCutFrom(files, resource);
  }

  async packageOf(asset: Asset): Promise<Buffer> {
    const cut = asset.source === null ? undefined : await this.ownFiles(asset);
    const bytes = cut ? await writeZip(cut) : asset.hasTemplate && (await this.storedBytes(asset.uuid));
    if (!bytes) throw noPackage(asset);
    return bytes;
  }

  private async storedBytes(uuid: string): Promise<Buffer | null | undefined> {
    return (await this.entities.findOne(Asset, { where: { uuid }, select: { uuid: true, package: true } }))
      ?.package;
  }
}

export const noPackage = ({ name, version }: Asset): SdcError =>
  new SdcError('notFound', 'SVC4505', 'Error: %1 %2 has no package of its own.', [name, version]);
