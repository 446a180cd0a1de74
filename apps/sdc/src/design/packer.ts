import { type Archive, digestOf, writeZip } from '@trunkline/archive';
import { DomainError, MEBIBYTE } from '@trunkline/runtime';
import { openPackage, readResourceFiles, revise } from '@trunkline/tosca';
import { type Artifact, carryOver, indexDraft } from '../artifacts/artifact-index';
import { type Asset, assetOf } from '../catalog/asset.entity';
import type { Assets } from '../catalog/assets';
import { resourceFacts, serviceFacts } from '../catalog/package-facts';
import { readResolved } from '../functions/resolver';

/** Other apps take no larger answer. */
export const MAX_PACKAGE_BYTES = 32 * MEBIBYTE;

export interface Edit {
  files: Archive;
  /** The files now hold a model, whether or not they did before. */
  addsTemplate?: boolean;
  note?: Pick<Artifact, 'path' | 'label' | 'description'>;
}

/** Only what can be opened again is stored. */
export async function zipChecked(files: Archive): Promise<Buffer> {
  const zip = await writeZip(files);
  if (zip.length > MAX_PACKAGE_BYTES)
    throw new DomainError('tooLarge', `The package would grow past ${MAX_PACKAGE_BYTES / MEBIBYTE} MiB`);
  await openPackage(zip);
  return zip;
}

/** The asset with other files, under its own identity. Files that cannot be read as its model are refused. */
export async function repack(
  assets: Assets,
  asset: Asset,
  { addsTemplate, note, ...edit }: Edit,
): Promise<Asset> {
  let files = revise(edit.files, { identity: asset });
  let facts: Partial<Asset> = { artifacts: indexDraft(files) };
  if (asset.hasTemplate || addsTemplate) {
    if (asset.kind === 'resources') facts = resourceFacts(await readResourceFiles(files), files);
    else {
      const resolved = await readResolved(assets, files);
      files = resolved.files;
      facts = serviceFacts(resolved.found, files);
    }
  }
  const artifacts = carryOver(facts.artifacts ?? [], asset.artifacts ?? []).map((artifact) =>
    artifact.path === note?.path ? { ...artifact, ...note } : artifact,
  );
  return assetOf(asset, facts, {
    artifacts,
    source: null,
    description: facts.description === '' ? asset.description : (facts.description ?? asset.description),
    digest: digestOf(files),
    package: await zipChecked(files),
    updatedAt: new Date(),
  });
}
