import { type AaiClient, aaiUri, isAaiError, relatedTo } from '@trunkline/clients';
import type { AaiNode, BulkOperation } from '@trunkline/contracts';
import { groupAndVersion, type KubeObject } from '../objects';
import type { Release } from '../releases/release';
import type { ReleaseRepository } from '../releases/release.repository';

/** What differs between the apps in a `k8s-resource`. */
export interface EntryMarks {
  id: string;
  selflink: string;
  'data-owner': string;
  'data-source': string;
  /** Before the object's own. */
  labels?: string[];
}

const NOT_FOUND = 6114;
const TARGET_MISSING = 6129;
const ALREADY_THERE = 6130;

export function entryFor({ apiVersion, kind, metadata }: KubeObject, marks: EntryMarks): AaiNode {
  const labels = Object.entries(metadata.labels ?? {}).map(([name, value]) => `${name}=${value}`);
  return {
    ...marks,
    ...groupAndVersion(apiVersion),
    kind,
    name: metadata.name,
    namespace: metadata.namespace ?? '',
    labels: [...(marks.labels ?? []), ...labels],
    'data-source-version': metadata.resourceVersion,
  };
}

/** Keeps the `k8s-resource` entries of one release like its objects. */
export class InventoryMirror {
  /** Noted in the database before A&AI is called, so that no crash leaves an entry that nobody knows of. */
  private possible: Set<string>;
  private readonly written = new Map<string, string>();

  constructor(
    private readonly aai: AaiClient,
    private readonly repository: ReleaseRepository,
    release: Release,
  ) {
    this.possible = new Set(release.entries);
  }

  /** Unless `nodes` are `complete`, nothing is removed. */
  async show({ id, inventory }: Release, nodes: AaiNode[], complete: boolean): Promise<void> {
    const wanted = new Map(
      inventory ? nodes.map((node) => [aaiUri.k8sResource(inventory.tenant, String(node.id)), node]) : [],
    );
    const known = this.possible;
    const added = wanted.keys().some((uri) => !known.has(uri));
    if (added) await this.note(id, new Set([...known, ...wanted.keys()]));

    const changed = [...wanted].filter(([uri, node]) => this.written.get(uri) !== JSON.stringify(node));
    const links = inventory?.links ?? [];
    const operations = changed.map(([uri, node]): BulkOperation =>
      this.written.has(uri)
        ? { action: 'patch', uri, body: node }
        : { action: 'put', uri, body: { ...node, ...relatedTo(links) } },
    );
    await this.aai.bulk(operations).catch(async (error: unknown) => {
      if (!isAaiError(error, ALREADY_THERE, NOT_FOUND, TARGET_MISSING)) throw error;
      for (const [uri, node] of changed) await this.upsert(uri, node, links);
    });
    for (const [uri, node] of changed) this.written.set(uri, JSON.stringify(node));

    const gone = complete ? [...this.possible].filter((uri) => !wanted.has(uri)) : [];
    for (const uri of gone) {
      this.written.delete(uri);
      await this.aai.remove(uri);
    }
    if (gone.length > 0) await this.note(id, new Set(wanted.keys()));
  }

  private async upsert(uri: string, node: AaiNode, links: string[]): Promise<void> {
    const present = await this.aai.get(`${uri}?nodes-only`);
    if (present?.['data-source-version'] === node['data-source-version']) return;
    await (present ? this.aai.patch(uri, node) : this.aai.put(uri, { ...node, ...relatedTo(links) }));
  }

  private async note(id: string, uris: Set<string>): Promise<void> {
    await this.repository.setEntries(id, [...uris]);
    this.possible = uris;
  }
}
