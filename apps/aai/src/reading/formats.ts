import type { Graph } from '../graph/graph';
import { type GraphNode, otherEnd } from '../graph/node';
import type { NodeRenderer } from '../graph/node-renderer';
import { BELONGS_TO } from '../schema/edge-rules';

export const FORMATS = [
  'count',
  'id',
  'pathed',
  'pathed_resourceversion',
  'raw',
  'resource',
  'resource_and_url',
  'simple',
] as const;

export type Format = (typeof FORMATS)[number];

export const showsEdges = (format: Format | undefined): boolean =>
  format === undefined || /^(resource|raw|simple)/.test(format);

/** The items of `results`, one for each node. */
export async function formatted(
  graph: Graph,
  renderer: NodeRenderer,
  nodes: GraphNode[],
  format: Format,
): Promise<object[]> {
  if (format === 'raw' || format === 'simple') return asVertices(graph, renderer, nodes, format);
  const bodies = format.startsWith('resource') ? await renderer.renderAll(nodes) : [];
  return nodes.map((node, index) => {
    const type = node.address.type.name;
    const pathed = { 'resource-type': type, 'resource-link': renderer.link(node) };
    switch (format) {
      case 'count':
        return { [type]: 1 };
      case 'id':
        return { ...pathed, 'resource-link': renderer.linkById(node) };
      case 'pathed':
        return pathed;
      case 'pathed_resourceversion':
        return { ...pathed, 'resource-version': String(node.version) };
      case 'resource':
        return { [type]: bodies[index] };
      case 'resource_and_url':
        return { url: renderer.link(node), [type]: bodies[index] };
    }
  });
}

/** In these two formats a node's parent and children count among its neighbours. */
async function asVertices(
  graph: Graph,
  renderer: NodeRenderer,
  nodes: GraphNode[],
  format: 'raw' | 'simple',
): Promise<object[]> {
  const { withRelationships } = renderer.view;
  if (withRelationships) {
    await graph.preload(nodes.flatMap(({ address }) => address.parent ?? []));
    await graph.loadChildren(nodes, false);
  }
  const identity = (node: GraphNode) => ({
    id: String(node.id),
    'node-type': node.address.type.name,
    url: renderer.link(node),
  });
  const neighbours = async (node: GraphNode): Promise<object[]> => {
    const parent = node.address.parent && (await graph.find(node.address.parent));
    const family = [...(parent ? [parent] : []), ...(await graph.loadChildren([node], false))];
    const related = (await graph.edgesOf(node)).map((edge) => ({
      other: otherEnd(edge, node),
      label: edge.label,
    }));
    return [...family.map((other) => ({ other, label: BELONGS_TO })), ...related].map(({ other, label }) => ({
      ...identity(other),
      'relationship-label': label,
    }));
  };
  return Promise.all(
    nodes.map(async (node) => ({
      ...identity(node),
      properties: {
        ...renderer.properties(node),
        ...(format === 'raw' && { 'aai-node-type': node.address.type.name, 'aai-uri': node.address.uri }),
      },
      'related-to': withRelationships ? await neighbours(node) : undefined,
    })),
  );
}
