import { Injectable } from '@nestjs/common';
import type { AaiDependents, AaiTopology } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import type { Graph } from '../graph/graph';
import type { GraphNode } from '../graph/node';
import type { NodeRenderer } from '../graph/node-renderer';
import { NodeRepository } from '../graph/node.repository';
import { lineageOf } from '../schema/address';
import { BELONGS_TO } from '../schema/edge-rules';
import { InventorySchema } from '../schema/inventory-schema';
import { dependenciesIn, reversed, roleOf } from './dependencies';
import { DependencyWalk } from './dependency-walk';

/** What a node depends on, and who depends on it. The one is the other walked backwards, so they always agree. */
@Injectable()
export class TopologyReader {
  private readonly forwards: DependencyWalk;
  private readonly backwards: DependencyWalk;

  constructor(
    schema: InventorySchema,
    database: Database,
    private readonly repository: NodeRepository,
  ) {
    const dependencies = dependenciesIn(schema);
    this.forwards = new DependencyWalk(database, dependencies);
    this.backwards = new DependencyWalk(database, dependencies.map(reversed));
  }

  async topology(graph: Graph, renderer: NodeRenderer, root: GraphNode): Promise<AaiTopology> {
    const type = root.address.type.name;
    const { visits, hops } = await this.forwards.from([{ id: root.id, type, role: roleOf(type) }]);
    const parts = new Set(visits.filter(({ role }) => role === 'part').map(({ id }) => id));
    const nodes = await this.load(graph, visits);
    const ids = new Set(nodes.map(({ id }) => id));

    const edges = new Map<string, AaiTopology['edges'][number]>();
    for (const { from, to, direction, label } of hops) {
      if (!ids.has(from) || !ids.has(to)) continue;
      const ends = direction === 'outgoing' || direction === 'parent' ? [from, to] : [to, from];
      const [start = '', end = ''] = ends.map(String);
      edges.set(`${start} ${end} ${label}`, {
        from: start,
        to: end,
        'relationship-label': label || BELONGS_TO,
      });
    }
    return {
      root: String(root.id),
      nodes: nodes.map((node) => ({
        id: String(node.id),
        'node-type': node.address.type.name,
        url: renderer.link(node),
        role: parts.has(node.id) ? 'part' : 'context',
        properties: renderer.properties(node),
      })),
      edges: [...edges.values()],
    };
  }

  async dependents(graph: Graph, renderer: NodeRenderer, { id, address }: GraphNode): Promise<AaiDependents> {
    const type = address.type.name;
    const { visits } = await this.backwards.from([
      { id, type, role: 'part' },
      { id, type, role: 'context' },
    ]);
    const services = await this.load(
      graph,
      visits.filter((visit) => visit.type === 'service-instance' && visit.role === 'part'),
    );
    const ownerOf = (service: GraphNode) => lineageOf(service.address)[0] ?? service.address;
    const owners = [...new Map(services.map(ownerOf).map((owner) => [owner.uri, owner])).values()];
    await graph.preload(owners);
    const customers = (await Promise.all(owners.map((owner) => graph.find(owner)))).flatMap(
      (node) => node ?? [],
    );
    return {
      'service-instances': services.map((service) => ({
        url: renderer.link(service),
        'global-customer-id': ownerOf(service).keys[0] ?? '',
        properties: renderer.properties(service),
      })),
      customers: customers.map((node) => ({
        url: renderer.link(node),
        properties: renderer.properties(node),
      })),
    };
  }

  private async load(graph: Graph, visits: { id: number }[]): Promise<GraphNode[]> {
    return graph.adoptAll(await this.repository.byId([...new Set(visits.map(({ id }) => id))], false));
  }
}
