import type { AaiNode, Relationship } from '@trunkline/contracts';
import { asText, toText } from '@trunkline/runtime';
import { lineageOf } from '../schema/address';
import { isBare, type NodeType } from '../schema/inventory-schema';
import type { Graph } from './graph';
import { type GraphNode, otherEnd } from './node';

export interface View {
  /** The API version that links use. */
  version: string;
  depth: number;
  withRelationships: boolean;
  /** Leaves out the names of related nodes. */
  skipRelatedTo?: boolean;
  /** Without it secrets are left out. */
  reveal?: (stored: string) => string;
}

/** Children of one type, as they stand in the body of their parent. */
export function nested(type: NodeType, parent: NodeType, children: AaiNode[]): AaiNode {
  if (!isBare(type, parent)) return { [type.plural]: { [type.name]: children } };
  return { [type.name]: type.singleUnder?.includes(parent.name) ? children[0] : children };
}

/** Turns nodes into A&AI's wire form. */
export class NodeRenderer {
  constructor(
    private readonly graph: Graph,
    readonly view: View,
  ) {}

  /** Reads children level by level, which is one query per level instead of one per node. */
  async renderAll(nodes: GraphNode[]): Promise<AaiNode[]> {
    let level = nodes;
    for (let depth = 0; depth < this.view.depth && level.length > 0; depth++) {
      level = await this.graph.loadChildren(level, this.view.withRelationships);
    }
    return Promise.all(nodes.map((node) => this.render(node, this.view.depth)));
  }

  async render(node: GraphNode, depth = 0): Promise<AaiNode> {
    const rendered = this.properties(node);
    const relationship = this.view.withRelationships ? await this.relationships(node) : [];
    if (relationship.length > 0) rendered['relationship-list'] = { relationship };
    const children = depth > 0 ? await this.graph.loadChildren([node], this.view.withRelationships) : [];
    for (const [type, group] of Map.groupBy(children, ({ address }) => address.type)) {
      const items = await Promise.all(group.map((child) => this.render(child, depth - 1)));
      Object.assign(rendered, nested(type, node.address.type, items));
    }
    return rendered;
  }

  properties({ address, properties, version }: GraphNode): AaiNode {
    const rendered: AaiNode = { ...properties, 'resource-version': String(version) };
    for (const name of address.type.secrets ?? []) {
      const stored = toText(properties[name] ?? '');
      // An empty secret is stored as it is.
      const reveal = this.view.reveal && properties[name] !== undefined ? this.view.reveal : undefined;
      rendered[name] = reveal && stored && reveal(stored);
    }
    return rendered;
  }

  async relationships(node: GraphNode): Promise<Relationship[]> {
    return (await this.graph.edgesOf(node)).map((edge) => {
      const other = otherEnd(edge, node);
      const { type } = other.address;
      return {
        'related-to': type.name,
        'relationship-label': edge.label,
        'related-link': this.link(other),
        'relationship-data': lineageOf(other.address).flatMap((step) =>
          step.type.keys.map((key, index) => ({
            'relationship-key': `${step.type.name}.${key}`,
            'relationship-value': step.keys[index] ?? '',
          })),
        ),
        'related-to-property': (this.view.skipRelatedTo ? undefined : type.names)?.map((name) => ({
          'property-key': `${type.name}.${name}`,
          'property-value': asText(other.properties[name]),
        })),
      };
    });
  }

  link(node: GraphNode): string {
    return `/aai/${this.view.version}${node.address.uri}`;
  }

  linkById({ id }: GraphNode): string {
    return `/aai/${this.view.version}/resources/id/${id}`;
  }
}
