import { Injectable } from '@nestjs/common';
import { Secrets } from '@trunkline/runtime';
import { AaiError } from '../errors';
import { Graph } from '../graph/graph';
import type { GraphNode } from '../graph/node';
import { NodeRenderer } from '../graph/node-renderer';
import { NodeRepository, type NodeSearch } from '../graph/node.repository';
import { parseTarget, type Target } from '../schema/address';
import { InventorySchema } from '../schema/inventory-schema';
import { notFound } from '../writing/graph-editor';
import { type ReadOptions, readOptions } from './read-options';

export interface ReadResult {
  body: unknown;
  headers: Record<string, number>;
}

@Injectable()
export class InventoryReader {
  constructor(
    private readonly schema: InventorySchema,
    private readonly repository: NodeRepository,
    private readonly secrets: Secrets,
  ) {}

  async read(url: string, version: string, withSecrets: boolean): Promise<ReadResult> {
    const target = parseTarget(this.schema, url);
    const options = readOptions(new URLSearchParams(/\?(.*)/s.exec(url)?.[1]));
    const withRelationships = !options.nodesOnly && (options.format?.startsWith('resource') ?? true);
    const graph = new Graph(this.schema, this.repository);
    const reveal = withSecrets ? (stored: string) => this.secrets.decrypt(stored) : undefined;
    const renderer = new NodeRenderer(graph, { version, depth: options.depth, withRelationships, reveal });

    if (target.kind === 'plural' || target.kind === 'search') {
      return this.readMany(graph, renderer, target, options, withRelationships);
    }
    if (target.kind === 'relationship') throw new AaiError(3100, 'read the relationship-list instead');

    await graph.preload([target.address], withRelationships ? [target.address] : []);
    const node = await graph.find(target.address);
    if (!node) throw notFound(target.address);
    if (target.kind === 'node') return present(renderer, [node], options, true);
    const relationship = await renderer.relationships(node);
    if (relationship.length === 0) throw new AaiError(6149, node.address.uri);
    return { body: { relationship }, headers: {} };
  }

  private async readMany(
    graph: Graph,
    renderer: NodeRenderer,
    target: Extract<Target, { type: unknown }>,
    options: ReadOptions,
    withEdges: boolean,
  ): Promise<ReadResult> {
    const { type } = target;
    const keys = target.kind === 'search' ? target.keys : [];
    const search: NodeSearch = {
      type,
      parentUri: target.kind === 'plural' ? target.parent?.uri : undefined,
      filters: [
        ...keys.map((key, index): [string, string] => [type.keys[index] ?? '', key]),
        ...options.filters,
      ],
    };
    if (type.shallow && options.depth > 0 && search.filters.length === 0) {
      throw new AaiError(3303, `${type.plural} can be listed at depth 0 only, unless filtered`);
    }
    const nothing = (): AaiError => new AaiError(6114, `No Node of type ${type.name} found`);

    if (options.format === 'count') {
      const count = await this.repository.count(search);
      if (count === 0) throw nothing();
      return { body: { results: [{ [type.name]: count }] }, headers: {} };
    }
    const nodes = graph.adoptAll(await this.repository.search(search, withEdges, options.page ?? {}));
    if (nodes.length === 0) throw nothing();
    const result = await present(renderer, nodes, options, keys.length > 0);
    if (options.page?.counted) {
      const total = await this.repository.count(search);
      Object.assign(result.headers, {
        'total-results': total,
        'total-pages': Math.ceil(total / options.page.limit),
      });
    }
    return result;
  }
}

async function present(
  renderer: NodeRenderer,
  nodes: GraphNode[],
  { format }: ReadOptions,
  single: boolean,
): Promise<ReadResult> {
  const [first] = nodes;
  const type = first?.address.type.name ?? '';
  const headers: ReadResult['headers'] = single && first ? { 'vertex-id': first.id } : {};
  const rendered = await renderer.renderAll(nodes);
  if (!format) return { body: single ? rendered[0] : { [type]: rendered }, headers };

  const results = nodes.map((node, index) => {
    const pathed = { 'resource-type': type, 'resource-link': renderer.link(node) };
    return {
      count: { [type]: 1 },
      pathed,
      pathed_resourceversion: { ...pathed, 'resource-version': String(node.version) },
      resource: { [type]: rendered[index] },
      resource_and_url: { url: renderer.link(node), [type]: rendered[index] },
    }[format];
  });
  return { body: { results }, headers };
}
