import { AaiError } from '../errors';
import type { Graph } from '../graph/graph';
import type { GraphNode } from '../graph/node';

/** Every node that goes when this one is deleted, children before their parents. Throws if something holds one. */
export async function cascadeOf(graph: Graph, root: GraphNode): Promise<GraphNode[]> {
  const doomed = new Set([root]);
  const holds: [holder: GraphNode, held: GraphNode][] = [];

  for (const node of doomed) {
    for (const child of await graph.loadChildren([node], true)) {
      if (child.address.type.holds?.includes(node.address.type.name)) holds.push([child, node]);
      else doomed.add(child);
    }
    for (const { from, to, label } of await graph.edgesOf(node)) {
      const onDelete = graph.schema.rule(from.address.type, to.address.type, label)?.onDelete ?? [];
      if (onDelete.includes('to goes with from') && from === node) doomed.add(to);
      if (onDelete.includes('from goes with to') && to === node) doomed.add(from);
      if (onDelete.includes('to is held') && to === node) holds.push([from, node]);
      if (onDelete.includes('from is held') && from === node) holds.push([to, node]);
    }
    if (node.address.type.name === 'model-ver') {
      for (const instance of await graph.instancesOf(node)) holds.push([instance, node]);
    }
  }

  const hold = holds.find(([holder]) => !doomed.has(holder));
  if (hold) throw new AaiError(6110, `${hold[1].address.uri} is still needed by ${hold[0].address.uri}`);
  return [...doomed].reverse();
}
