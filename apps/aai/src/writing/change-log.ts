import type { AaiEvent, AaiNode } from '@trunkline/contracts';
import { currentRequestId } from '@trunkline/runtime';
import type { Graph } from '../graph/graph';
import type { GraphNode } from '../graph/node';
import { nested, NodeRenderer } from '../graph/node-renderer';
import { lineageOf } from '../schema/address';
import { LATEST_VERSION } from '../versions';

type Action = AaiEvent['event-header']['action'];

/** Collects one AAI-EVENT per node that a request changes. */
export class ChangeLog {
  /** A deleted node's event is made at once, while its edges and ancestors are still there. */
  private readonly entries = new Map<GraphNode, AaiEvent | undefined>();
  private readonly renderer: NodeRenderer;

  constructor(
    private readonly graph: Graph,
    private readonly source: string,
  ) {
    this.renderer = new NodeRenderer(graph, { version: LATEST_VERSION, depth: 0, withRelationships: true });
  }

  written(node: GraphNode): void {
    this.entries.set(node, undefined);
  }

  async deleting(node: GraphNode): Promise<void> {
    if (node.stored) this.entries.set(node, await this.event(node, 'DELETE'));
    else this.entries.delete(node);
  }

  async events(): Promise<AaiEvent[]> {
    const events: AaiEvent[] = [];
    for (const [node, event] of this.entries)
      events.push(event ?? (await this.event(node, node.stored ? 'UPDATE' : 'CREATE')));
    return events;
  }

  private async event(node: GraphNode, action: Action): Promise<AaiEvent> {
    // Ancestors come without their relationships: a tenant has one for everything that it hosts.
    let entity: AaiNode = await this.renderer.render(node);
    for (let child = node.address; child.parent; child = child.parent) {
      const parent = await this.graph.find(child.parent);
      entity = {
        ...(parent && this.renderer.properties(parent)),
        ...nested(child.type, child.parent.type, [entity]),
      };
    }
    const time = new Date(this.graph.changes.time).toISOString();
    return {
      'cambria.partition': 'AAI',
      'event-header': {
        id: currentRequestId() ?? '',
        timestamp: `${time.slice(0, 10).replaceAll('-', '')}-${time.slice(11, 23).replace('.', ':')}`,
        'source-name': this.source,
        domain: 'trunkline',
        'sequence-number': '0',
        severity: 'NORMAL',
        'event-type': 'AAI-EVENT',
        version: LATEST_VERSION,
        action,
        'entity-type': node.address.type.name,
        'top-entity-type': lineageOf(node.address)[0]?.type.name ?? '',
        'entity-link': this.renderer.link(node),
      },
      entity,
    };
  }
}
