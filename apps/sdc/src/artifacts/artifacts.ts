import { Injectable } from '@nestjs/common';
import type { CatalogArtifact } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { DomainError } from '@trunkline/runtime';
import { mangle, squeeze } from '@trunkline/tosca';
import { Asset, type AssetKind } from '../catalog/asset.entity';
import { Assets } from '../catalog/assets';
import { belongsTo, packageName, toArtifact } from '../catalog/catalog-mapper';
import { Designer } from '../design/designer';
import { assetNotFound, restricted, SdcError } from '../errors';
import { type Artifact, instanceFolder } from './artifact-index';
import type { ArtifactInput } from './artifact.dto';

/** An asset, or one resource instance in it. */
export interface Owner {
  kind: AssetKind;
  uuid: string;
  instance?: string;
}

/** How distribution clients name an artifact. */
export interface ArtifactAddress {
  service: string;
  version: string;
  name: string;
  instance?: string;
  resource?: string;
  resourceVersion?: string;
}

export interface Download {
  name: string;
  content: Buffer;
}

const artifactNotFound = (id: string): SdcError =>
  new SdcError('notFound', 'SVC4505', "Error: Artifact '%1' was not found.", [id]);

@Injectable()
export class Artifacts {
  private readonly assets: Assets;

  constructor(
    private readonly designer: Designer,
    database: Database,
  ) {
    this.assets = new Assets(database.entities);
  }

  async download({ kind, uuid, instance }: Owner, id: string): Promise<Download> {
    const asset = await this.assets.get(kind, uuid);
    return this.read(asset, artifactIn(asset, instanceIn(asset, instance), id));
  }

  async downloadByName(address: ArtifactAddress): Promise<Download> {
    const { service, version, name, resource, resourceVersion } = address;
    const select = { uuid: true, name: true };
    const versions = await this.assets.entities.find(Asset, { where: { kind: 'services', version }, select });
    const { uuid } = pick(versions, (each) => each.name, service) ?? {};
    if (uuid === undefined) throw assetNotFound('services', `${service} ${version}`);
    const asset = await this.assets.get('services', uuid);
    let instance = instanceIn(asset, address.instance);
    if (resource !== undefined) {
      const uses = asset.resources.filter((each) => each.resourceVersion === resourceVersion);
      instance = pick(uses, (each) => each.resourceName, resource)?.resourceInstanceName;
      if (instance === undefined) throw assetNotFound('resources', `${resource} ${resourceVersion}`);
    }
    if (instance === undefined && name.toLowerCase() === packageName(asset).toLowerCase())
      return { name, content: await this.assets.packageOf(asset) };
    // An instance's own file comes before its resource's.
    const artifact = asset.artifacts
      ?.toSorted((one, other) => Number(one.isShared) - Number(other.isShared))
      .find((each) => each.name === name && belongsTo(each, instance));
    if (!artifact) throw artifactNotFound(name);
    return this.read(asset, artifact);
  }

  /** Adds an artifact, or with an id, replaces its content. */
  async store(
    owner: Owner,
    id: string | undefined,
    input: ArtifactInput,
    user: string,
  ): Promise<CatalogArtifact> {
    const content = decode(input.payloadData);
    let path = '';
    const asset = await this.designer.edit(owner.kind, owner.uuid, user, (draft, files) => {
      const instance = instanceIn(draft, owner.instance);
      const old = id === undefined ? undefined : editable(artifactIn(draft, instance, id));
      if (old && (input.artifactName ?? old.name) !== old.name)
        throw new DomainError('invalid', `${old.name} cannot be renamed; delete it and add another`);
      path = old?.path ?? pathFor(input, instance);
      if (!old && files.has(path))
        throw new SdcError('invalid', 'SVC4125', "Error: Artifact '%1' already exists.", [path]);
      const label = input.artifactLabel ?? old?.label;
      const note = { path, label, description: input.description ?? old?.description ?? '' };
      return { files: new Map(files).set(path, content), note };
    });
    const instance = instanceIn(asset, owner.instance);
    const stored = asset.artifacts?.find((each) => each.path === path);
    if (!stored) throw new Error(`${path} was stored but not indexed`);
    return toArtifact(asset, stored, instance);
  }

  async remove(owner: Owner, id: string, user: string): Promise<CatalogArtifact | undefined> {
    let removed: CatalogArtifact | undefined;
    await this.designer.edit(owner.kind, owner.uuid, user, (draft, files) => {
      const instance = instanceIn(draft, owner.instance);
      const artifact = editable(artifactIn(draft, instance, id));
      removed = toArtifact(draft, artifact, instance);
      return { files: new Map([...files].filter(([path]) => path !== artifact.path)) };
    });
    return removed;
  }

  private async read(asset: Asset, { name, path }: Artifact): Promise<Download> {
    const content = (await this.assets.storedFiles(asset)).get(path);
    if (!content) throw artifactNotFound(name);
    return { name, content };
  }
}

/** Clients send a name as it is written, or in one of the forms into which SDC mangles it. */
function pick<Item>(items: Item[], nameOf: (item: Item) => string, wanted: string): Item | undefined {
  return [(name: string) => name, mangle, squeeze]
    .map((form) => items.find((item) => form(nameOf(item)) === form(wanted)))
    .find((item) => item !== undefined);
}

function instanceIn({ resources }: Asset, wanted: string | undefined): string | undefined {
  if (wanted === undefined) return undefined;
  const found = pick(resources, (each) => each.resourceInstanceName, wanted);
  if (found) return found.resourceInstanceName;
  throw new SdcError('notFound', 'SVC4526', "Error: Requested '%1' resource instance was not found.", [
    wanted,
  ]);
}

function artifactIn({ artifacts }: Asset, instance: string | undefined, id: string): Artifact {
  const artifact = artifacts?.find((each) => each.uuid === id && belongsTo(each, instance));
  if (!artifact) throw artifactNotFound(id);
  return artifact;
}

function editable(artifact: Artifact): Artifact {
  if (artifact.isShared) throw restricted(`${artifact.name} is part of the resource; change it there`);
  return artifact;
}

function pathFor(
  { artifactName, artifactType, artifactGroupType }: ArtifactInput,
  instance?: string,
): string {
  const name = artifactName?.trim().normalize();
  if (!name) throw new SdcError('invalid', 'SVC4128', 'Error: Invalid content. Missing artifact name.');
  if (/[/\\\p{Cc}]|^\.|^(Thumbs\.db|desktop\.ini|__MACOSX)$/iu.test(name))
    throw new DomainError('invalid', 'artifactName must be the name of an ordinary file, without a folder');
  if (!artifactType || !/^\w+$/.test(artifactType))
    throw new SdcError('invalid', 'SVC4122', "Error: Invalid artifact type '%1'.", [artifactType ?? '']);
  const owner = instance === undefined ? '' : `Resources/${instanceFolder(instance)}/`;
  const group = artifactGroupType === 'INFORMATIONAL' ? 'Informational' : 'Deployment';
  return `Artifacts/${owner}${group}/${artifactType.toUpperCase()}/${name}`;
}

function decode(payload: string): Buffer {
  if (/[^\w+/=\s-]/.test(payload)) throw new DomainError('invalid', 'payloadData must be base64');
  return Buffer.from(payload, 'base64');
}
