import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Archive, digestOf } from '@trunkline/archive';
import { Database, type Transaction } from '@trunkline/database';
import { idFor, readServiceFiles, revise } from '@trunkline/tosca';
import { Asset, type AssetKind, assetOf } from '../catalog/asset.entity';
import { Assets } from '../catalog/assets';
import { enterResources } from '../catalog/package-facts';
import { nextMajor, nextMinor } from '../catalog/versions';
import { Distributor } from '../distribution/distributor';
import { restricted, SdcError } from '../errors';
import { checkHolder, checkTransition, type Operation, wrongState } from './lifecycle';
import { type Edit, repack } from './packer';

type Editor = (asset: Asset, files: Archive, assets: Assets) => Edit | Promise<Edit>;

const UNDISTRIBUTED = { distributionId: null, distributed: false, reports: {} };

/** Takes assets through their life: created, checked out, edited, checked in, certified. */
@Injectable()
export class Designer {
  constructor(
    private readonly database: Database,
    private readonly distributor: Distributor,
  ) {}

  create(kind: AssetKind, fields: Partial<Asset> & { name: string }, user: string): Promise<Asset> {
    return this.write(async (assets) => {
      if (await assets.entities.existsBy(Asset, { kind, name: fields.name })) {
        const variables = [kind === 'services' ? 'Service' : 'Resource', fields.name];
        throw new SdcError('conflict', 'SVC4050', "Error: %1 with name '%2' already exists.", variables);
      }
      const identity = { uuid: randomUUID(), invariantUuid: randomUUID(), version: '0.1' };
      const asset = assetOf({
        ...fields,
        ...identity,
        kind,
        state: 'NOT_CERTIFIED_CHECKOUT',
        updatedBy: user,
      });
      await assets.insert(asset);
      return asset;
    });
  }

  /** Resolves to the version that is current afterwards, or to the discarded one if there is no other. */
  transition(kind: AssetKind, uuid: string, operation: Operation, user: string): Promise<Asset> {
    return this.write(async (assets, transaction) => {
      const asset = await assets.get(kind, uuid);
      checkTransition(asset, operation, user);
      if (operation === 'undoCheckout') return undo(assets, transaction, asset);
      if (operation === 'checkout' && asset.state === 'CERTIFIED') return openDraft(assets, asset, user);

      const taken = await assets.versionsOf(asset.invariantUuid);
      const outcomes = {
        checkout: { state: 'NOT_CERTIFIED_CHECKOUT', version: nextMinor(asset.version, taken) },
        checkin: { state: 'NOT_CERTIFIED_CHECKIN' },
        certify: { state: 'CERTIFIED', version: nextMajor(taken) },
      } as const;
      await transaction.query(
        operation === 'checkout'
          ? 'INSERT INTO sdc.checked_in SELECT uuid, to_jsonb(asset) FROM sdc.asset WHERE uuid = $1'
          : 'DELETE FROM sdc.checked_in WHERE uuid = $1',
        [uuid],
      );
      const changes = { ...outcomes[operation], updatedBy: user, updatedAt: new Date() };
      await assets.update(uuid, changes);
      const changed = assetOf(asset, changes);
      if (operation === 'certify') await listResources(assets, changed);
      return changed;
    });
  }

  /** Changes the files of an asset that the user has checked out. */
  edit(kind: AssetKind, uuid: string, user: string, editor: Editor): Promise<Asset> {
    return this.write(async (assets) => editDraft(assets, await assets.get(kind, uuid), user, editor));
  }

  /** Like `edit`, but from a certified version it makes the next, certified and distributed. A repeat finds that one. */
  async revise(
    kind: AssetKind,
    uuid: string,
    user: string,
    editor: Editor,
  ): Promise<{ asset: Asset; isNew: boolean }> {
    const { asset, isNew } = await this.write(async (assets, transaction) => {
      const base = await assets.get(kind, uuid);
      if (base.state !== 'CERTIFIED')
        return { asset: await editDraft(assets, base, user, editor), isNew: false };
      const edit = await editor(base, (await assets.ownFiles(base)) ?? new Map<string, Buffer>(), assets);
      const next = idFor(
        base.invariantUuid,
        digestOf(revise(edit.files, { identity: assetOf(base, { uuid: '' }) })),
      );
      const made = await assets.find(next);
      if (made) return { asset: made, isNew: false };

      const version = nextMajor(await assets.versionsOf(base.invariantUuid));
      const fresh = { ...UNDISTRIBUTED, uuid: next, version, updatedBy: user, createdAt: new Date() };
      const revised = await repack(assets, assetOf(base, fresh), edit);
      await assets.insert(revised);
      await listResources(assets, revised);
      if (kind === 'services') await this.distributor.announce(transaction, assets, revised, user);
      return { asset: revised, isNew: true };
    });
    const awaitsConsumers = kind === 'services' && asset.state === 'CERTIFIED';
    return { asset: awaitsConsumers ? await this.distributor.settle(asset) : asset, isNew };
  }

  private write<Result>(
    work: (assets: Assets, transaction: Transaction) => Promise<Result>,
  ): Promise<Result> {
    return this.database.transaction(async (transaction) =>
      work(await Assets.forWriting(transaction), transaction),
    );
  }
}

async function editDraft(assets: Assets, asset: Asset, user: string, editor: Editor): Promise<Asset> {
  checkHolder(asset, user);
  if (asset.state !== 'NOT_CERTIFIED_CHECKOUT') throw restricted(`Check ${asset.name} out first`);
  const edited = await repack(assets, asset, await editor(asset, await assets.storedFiles(asset), assets));
  await assets.update(asset.uuid, edited);
  return edited;
}

async function openDraft(assets: Assets, base: Asset, user: string): Promise<Asset> {
  const family = await assets.family(base.invariantUuid);
  const open = family.find(({ state }) => state !== 'CERTIFIED');
  if (open) {
    checkHolder(open, user, 'SVC4085');
    throw wrongState(open, `a second draft; work on ${open.uuid}`);
  }
  const own = await assets.ownFiles(base);
  const draft = assetOf(base, UNDISTRIBUTED, {
    uuid: randomUUID(),
    version: nextMinor(
      base.version,
      family.map(({ version }) => version),
    ),
    state: 'NOT_CERTIFIED_CHECKOUT',
    hasTemplate: own !== undefined,
    updatedBy: user,
    createdAt: new Date(),
  });
  const files = own ?? (base.source === null ? await assets.storedFiles(base) : new Map<string, Buffer>());
  const packed = await repack(assets, draft, { files });
  await assets.insert(packed);
  return packed;
}

async function undo(assets: Assets, transaction: Transaction, draft: Asset): Promise<Asset> {
  const [kept] = await transaction.query<{ row: string }>(
    'SELECT row::text FROM sdc.checked_in WHERE uuid = $1',
    [draft.uuid],
  );
  await assets.entities.delete(Asset, { uuid: draft.uuid });
  if (kept)
    await transaction.query(
      'INSERT INTO sdc.asset SELECT * FROM jsonb_populate_record(NULL::sdc.asset, $1)',
      [kept.row],
    );
  const latest = kept ? draft : (await assets.family(draft.invariantUuid)).at(-1);
  return latest ? assets.get(draft.kind, latest.uuid) : draft;
}

async function listResources(assets: Assets, asset: Asset): Promise<void> {
  if (asset.kind === 'services' && asset.hasTemplate)
    await enterResources(assets, asset, await readServiceFiles(await assets.storedFiles(asset)));
}
