import { Injectable } from '@nestjs/common';
import { AaiClient, aaiUri, isAaiError, relatedTo, relatedUris } from '@trunkline/clients';
import type { AaiNode, BulkOperation } from '@trunkline/contracts';
import type { Ownership, Resource } from '../planning/plan';
import { NODE_SHAPES } from './node-shapes';

/** A node that many resources share, such as a project. It is created when its first user finds it missing. */
export interface SharedNode {
  uri: string;
  body?: AaiNode;
}

const PARENT_MISSING = 6114;
const TARGET_MISSING = 6129;
const ALREADY_THERE = 6130;

/** Keeps A&AI in step with what the blocks do. Each method may be repeated. */
@Injectable()
export class InventoryRecorder {
  constructor(private readonly aai: AaiClient) {}

  /** Records a resource as assigned, with its edges, in one write. */
  async assigned(
    resource: Resource,
    name: string,
    properties: AaiNode,
    links: (string | undefined)[],
    shared: SharedNode[] = [],
  ): Promise<void> {
    const { uri = '', kind, model } = resource;
    const own = {
      [NODE_SHAPES[kind].nameField]: name,
      'orchestration-status': 'Assigned',
      'model-customization-id': model?.customizationUuid,
      ...(kind !== 'volumeGroup' && {
        'model-invariant-id': model?.invariantUuid,
        'model-version-id': model?.uuid,
      }),
      ...properties,
    };
    const node = { ...own, ...relatedTo(links.filter((link) => link !== undefined)) };
    try {
      await this.aai.put(uri, node);
    } catch (error) {
      if (isAaiError(error, ALREADY_THERE)) return this.aai.patch(uri, own);
      if (!isAaiError(error, PARENT_MISSING, TARGET_MISSING) || shared.length === 0) throw error;
      for (const each of shared) await this.aai.create(each.uri, each.body ?? {});
      await this.aai.create(uri, node);
    }
  }

  /** The owning entity that a request means. Its name is unique in A&AI, so the name wins over the id. */
  async owningEntity({ id, name = id }: NonNullable<Ownership['owningEntity']>): Promise<SharedNode> {
    const [named] = await this.aai.list(
      `${aaiUri.search('owning-entities', 'owning-entity-name', name ?? '')}&nodes-only`,
      'owning-entity',
    );
    const key = named ? String(named['owning-entity-id']) : id || (name ?? '');
    return { uri: aaiUri.owningEntity(key), body: { 'owning-entity-name': name } };
  }

  async active({ uri = '' }: Resource): Promise<void> {
    await this.aai.patch(uri, { 'orchestration-status': 'Active' });
  }

  /** For the way down, on which a node that is gone needs no status. */
  async status({ uri }: Resource, status: string, properties: AaiNode = {}): Promise<void> {
    if (uri) await this.aai.patchIfPresent(uri, { 'orchestration-status': status, ...properties });
  }

  /** The status goes last, so that it is not seen before everything that it vouches for. */
  created(
    { uri = '' }: Resource,
    properties: AaiNode,
    additions: Omit<BulkOperation, 'action'>[] = [],
  ): Promise<void> {
    return this.aai.upsert([
      ...additions.map((addition) => ({ action: 'put' as const, ...addition })),
      { action: 'patch', uri, body: { ...properties, 'orchestration-status': 'Created' } },
    ]);
  }

  /** After an upgrade. */
  async remodelled({ uri = '', model }: Resource): Promise<void> {
    await this.aai.patch(uri, {
      'model-invariant-id': model?.invariantUuid,
      'model-version-id': model?.uuid,
      'model-customization-id': model?.customizationUuid,
    });
  }

  async removeServersOf({ uri }: Resource): Promise<void> {
    const module = uri === undefined ? undefined : await this.aai.get(uri);
    for (const server of module ? relatedUris(module, 'vserver') : []) await this.aai.remove(server);
  }

  async remove({ uri }: Resource): Promise<void> {
    if (uri) await this.aai.remove(uri);
  }
}
