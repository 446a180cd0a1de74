import { Injectable } from '@nestjs/common';
import { Secrets } from '@trunkline/runtime';
import { AaiError } from '../errors';
import { Graph } from '../graph/graph';
import type { GraphNode } from '../graph/node';
import { NodeRenderer } from '../graph/node-renderer';
import type { Filter, NodeSearch } from '../graph/node-search';
import { NodeRepository } from '../graph/node.repository';
import { type Address, parseAddress, parseTarget, type Target, targetBelow } from '../schema/address';
import { InventorySchema } from '../schema/inventory-schema';
import { TopologyReader } from '../topology/topology-reader';
import { notFound } from '../writing/graph-editor';
import { formatted, showsEdges } from './formats';
import { readNodesQuery } from './nodes-query';
import { queryOf, type ReadOptions, readOptions } from './read-options';

export interface ReadResult {
  /** The root element, if the body is sent as XML. */
  root: string;
  body: unknown;
  headers?: Record<string, number>;
}

/** What one request reads with. */
interface Reading {
  graph: Graph;
  renderer: NodeRenderer;
  options: ReadOptions;
}

type Listing = Extract<Target, { type: unknown }>;

/** An answer is built in memory, so it is bounded. */
const MAX_NODES = 200_000;

@Injectable()
export class InventoryReader {
  constructor(
    private readonly schema: InventorySchema,
    private readonly repository: NodeRepository,
    private readonly topologies: TopologyReader,
    private readonly secrets: Secrets,
  ) {}

  async read(url: string, version: string, withSecrets: boolean): Promise<ReadResult> {
    const reading = this.begin(readOptions(queryOf(url)), version, withSecrets);
    const { graph, renderer } = reading;
    const target = await this.resolve(parseTarget(this.schema, url));
    if (target.kind === 'plural' || target.kind === 'search') return this.readMany(reading, target);
    if (target.kind === 'relationship') throw new AaiError(3100, 'read the relationship-list instead');

    const withEdges =
      target.kind === 'relationships' || (target.kind === 'node' && renderer.view.withRelationships);
    await graph.preload([target.address], withEdges ? [target.address] : []);
    const node = await graph.find(target.address);
    if (!node) throw notFound(target.address);
    switch (target.kind) {
      case 'node':
        return present(reading, [node], true);
      case 'topology':
        return { root: target.kind, body: await this.topologies.topology(graph, renderer, node) };
      case 'dependents':
        return { root: target.kind, body: await this.topologies.dependents(graph, renderer, node) };
      case 'relationships': {
        const relationship = await renderer.relationships(node);
        if (relationship.length === 0) throw new AaiError(6149, node.address.uri);
        return { root: 'relationship-list', body: { relationship } };
      }
    }
  }

  /** Unlike every other read, it answers 200 when nothing matches. */
  async nodesQuery(url: string, version: string): Promise<ReadResult> {
    const query = queryOf(url);
    const reading = this.begin({ ...readOptions(query), format: 'pathed' }, version, false);
    const { nodes, headers } = await this.find(reading, readNodesQuery(this.schema, query));
    const results = await formatted(reading.graph, reading.renderer, nodes, 'pathed');
    return { root: 'search-results', body: { 'result-data': results }, headers };
  }

  private begin(options: ReadOptions, version: string, withSecrets: boolean): Reading {
    const graph = new Graph(this.schema, this.repository);
    const renderer = new NodeRenderer(graph, {
      version,
      depth: options.depth,
      withRelationships: !options.nodesOnly && showsEdges(options.format),
      skipRelatedTo: options.skipRelatedTo,
      reveal: withSecrets ? (stored) => this.secrets.decrypt(stored) : undefined,
    });
    return { graph, renderer, options };
  }

  /** Finds the nodes that a URI names by id or without their ancestors, and reads on from there. */
  private async resolve(target: Target): Promise<Exclude<Target, { kind: 'id' }>> {
    if (target.kind !== 'id' && (target.kind !== 'search' || target.rest.length === 0)) return target;
    const rows =
      target.kind === 'id'
        ? await this.repository.byId([target.id], false)
        : await this.repository.search(searchFor(target, []), false, { limit: 2, offset: 0 });
    const [address] = rows.map(({ uri }) => parseAddress(this.schema, uri));
    if (!address)
      throw target.kind === 'id'
        ? new AaiError(6114, `No Node with id ${target.id} found`)
        : nothingOf(target);
    if (rows.length > 1) throw ambiguous(address);
    return this.resolve(targetBelow(this.schema, address, target.rest));
  }

  private async readMany(reading: Reading, target: Listing): Promise<ReadResult> {
    const { type } = target;
    const { options } = reading;
    const search = searchFor(target, options.filters);
    if (type.shallow && options.depth > 0 && search.filters.length === 0 && !search.relatedUri) {
      throw new AaiError(3303, `${type.plural} can be listed at depth 0 only, unless filtered`);
    }
    if (options.format === 'count') {
      const count = await this.repository.count(search);
      if (count === 0) throw nothingOf(target);
      return { root: 'results', body: { results: [{ [type.name]: count }] } };
    }

    const { nodes, headers } = await this.find(reading, search);
    const [first, second] = nodes;
    if (!first) throw nothingOf(target);
    const single = target.kind === 'search' && target.keys.length > 0;
    if (single && second && !options.format) throw ambiguous(first.address);
    const result = await present(reading, nodes, single);
    return { ...result, headers: { ...result.headers, ...headers } };
  }

  private async find(
    { graph, renderer, options: { page } }: Reading,
    search: NodeSearch,
  ): Promise<{ nodes: GraphNode[]; headers: ReadResult['headers'] }> {
    const limit = Math.min(page?.limit ?? Infinity, MAX_NODES + 1);
    const [rows, total] = await Promise.all([
      this.repository.search(search, renderer.view.withRelationships, { limit, offset: page?.offset ?? 0 }),
      page?.counted ? this.repository.count(search) : undefined,
    ]);
    if (rows.length > MAX_NODES)
      throw new AaiError(
        3303,
        `over ${MAX_NODES} ${search.type.plural} match; page with resultIndex and resultSize`,
      );
    const headers =
      total === undefined ? undefined : { 'total-results': total, 'total-pages': Math.ceil(total / limit) };
    return { nodes: graph.adoptAll(rows), headers };
  }
}

function searchFor(target: Listing, filters: Filter[]): NodeSearch {
  const { type } = target;
  if (target.kind === 'plural') return { type, filters, parentUri: target.parent?.uri };
  const keys = target.keys.map((key, index): Filter => ({
    property: type.keys[index] ?? '',
    test: 'EQUALS',
    values: [key],
  }));
  return { type, filters: [...keys, ...filters], relatedUri: target.relatedTo?.uri };
}

const nothingOf = ({ type }: Listing): AaiError => new AaiError(6114, `No Node of type ${type.name} found`);

const ambiguous = ({ type, keys, uri }: Address): AaiError =>
  new AaiError(6148, `several ${type.plural} have the key ${keys.join('/')}; use a whole URI such as ${uri}`);

async function present(
  { graph, renderer, options }: Reading,
  nodes: GraphNode[],
  single: boolean,
): Promise<ReadResult> {
  const [first] = nodes;
  const { name = '', plural = '' } = first?.address.type ?? {};
  const headers = single && first ? { 'vertex-id': first.id } : undefined;
  if (options.format)
    return {
      root: 'results',
      body: { results: await formatted(graph, renderer, nodes, options.format) },
      headers,
    };
  const rendered = await renderer.renderAll(nodes);
  return single ? { root: name, body: rendered[0], headers } : { root: plural, body: { [name]: rendered } };
}
