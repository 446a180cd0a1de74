import { AaiError } from '../errors';
import type { Graph } from '../graph/graph';
import type { Edge, GraphNode } from '../graph/node';
import { type EdgeRule, isChildOf } from '../schema/inventory-schema';
import type { RelationshipInput } from './node-input';

export interface RuledEdge extends Edge {
  rule: EdgeRule;
}

export const sameEdge = (one: Edge, other: Edge): boolean =>
  one.from === other.from && one.to === other.to && one.label === other.label;

/** The edge that a relationship asks for, pointing the way that its rule says. */
export async function edgeFor(
  graph: Graph,
  node: GraphNode,
  { target, label }: RelationshipInput,
): Promise<RuledEdge> {
  const { type } = node.address;
  const rule = graph.schema.rule(type, target.type, label);
  if (!rule) {
    const pair = `${type.name} and ${target.type.name}`;
    if (isChildOf(type, target.type) || isChildOf(target.type, type))
      throw new AaiError(6145, `between ${pair}`);
    throw new AaiError(6107, `nothing relates ${pair}${label ? ` as ${label}` : ''}`);
  }
  const other = await graph.find(target);
  if (!other) throw new AaiError(6129, `there is no ${target.type.name} at ${target.uri}`);
  if (other === node) throw new AaiError(6107, 'a node cannot be related to itself');
  // Between nodes of one type the wire form shows no direction, so an edge that is there keeps its own.
  const pointsHere =
    rule.from === rule.to
      ? (await graph.edgesOf(node)).some((edge) =>
          sameEdge(edge, { from: other, to: node, label: rule.label }),
        )
      : rule.to === type.name;
  const [from, to] = pointsHere ? [other, node] : [node, other];
  return { from, to, label: rule.label, rule };
}

/** Adds an edge unless its rule allows an end only one such edge and it has one. */
export async function addEdge(graph: Graph, edge: RuledEdge): Promise<void> {
  const { multiplicity, from, to } = edge.rule;
  const limitedEnds = [
    ...(multiplicity.endsWith('1') ? (['from'] as const) : []),
    ...(multiplicity.startsWith('1') ? (['to'] as const) : []),
  ];
  for (const end of limitedEnds) {
    const node = edge[end];
    const rivals = (await graph.edgesOf(node)).filter(
      (other) =>
        other[end] === node &&
        other.label === edge.label &&
        other.from.address.type.name === from &&
        other.to.address.type.name === to,
    );
    if (rivals.length > 0)
      throw new AaiError(6140, `${node.address.uri} is already related to a ${end === 'from' ? to : from}`);
    if (node.stored) graph.changes.reliedOn.add(node);
  }
  graph.link(edge);
}
