import type { Fields } from '@trunkline/runtime';
import type { Address } from '../schema/address';

export interface GraphNode {
  id: number;
  address: Address;
  parentId: number | null;
  /** The private edge to the node's model version. */
  modelId: number | null;
  version: number;
  properties: Fields;
  /** What the database held when the node was read; absent for a new one. */
  stored?: { version: number; properties: Fields };
}

export interface Edge {
  from: GraphNode;
  to: GraphNode;
  label: string;
}

export const otherEnd = (edge: Edge, node: GraphNode): GraphNode =>
  edge.from === node ? edge.to : edge.from;

/** What one request wants done to the stored graph. */
export interface Changes {
  /** When it happened, which becomes the new version of each node that it touches. */
  time: number;
  created: Set<GraphNode>;
  updated: Set<GraphNode>;
  removed: Set<GraphNode>;
  /** Nodes on whose state a decision rested. If one has changed meanwhile, the request is worked out again. */
  reliedOn: Set<GraphNode>;
  linked: Set<Edge>;
  unlinked: Set<Edge>;
}
