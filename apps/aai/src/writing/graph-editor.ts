import { type Fields, type Secrets, toText } from '@trunkline/runtime';
import { AaiError } from '../errors';
import type { Graph } from '../graph/graph';
import { type GraphNode, otherEnd } from '../graph/node';
import type { Address } from '../schema/address';
import type { NodeType } from '../schema/inventory-schema';
import { cascadeOf } from './cascade';
import type { ChangeLog } from './change-log';
import { addEdge, edgeFor, sameEdge } from './edges';
import { missing, modelAddressOf, type NodeInput, type RelationshipInput } from './node-input';
import type { Operation } from './operation';

export const notFound = ({ type, uri }: Address): AaiError =>
  new AaiError(6114, `No Node of type ${type.name} found at: ${uri.slice(1)}`);

/** A&AI's write rules, applied to one request's view of the graph. */
export class GraphEditor {
  constructor(
    private readonly graph: Graph,
    private readonly log: ChangeLog,
    private readonly secrets: Secrets,
    /** Whether this caller may delete children of a type by leaving them out. */
    private readonly mayImplyDelete: (type: NodeType) => boolean,
  ) {}

  /** Resolves to the operation's HTTP status. */
  async apply(operation: Operation): Promise<number> {
    if (operation.kind === 'put') return this.put(operation.input);
    const node = await this.existing(operation.address);
    switch (operation.kind) {
      case 'patch':
        return this.patch(node, operation.input);
      case 'delete':
        return this.delete(node, operation.version);
      case 'relate':
        return this.relate(node, operation.relationship);
      case 'unrelate':
        return this.unrelate(node, operation.relationship);
    }
  }

  private async put(input: NodeInput): Promise<number> {
    const { address, version } = input;
    const found = await this.graph.find(address);
    if (found) checkVersion(found, version);
    else if (version) throw new AaiError(6135, `resource-version passed for create of ${address.uri}`);
    const node =
      found ?? (await this.graph.create(address, address.parent && (await this.existing(address.parent))));

    // Readers never see a secret, so one that a replacement leaves out is kept.
    const kept = (address.type.secrets ?? []).map((name): [string, unknown] => [name, node.properties[name]]);
    await this.setProperties(node, Object.fromEntries(kept), input.properties);
    if (input.relationships) await this.replaceEdges(node, input.relationships);

    for (const [type, children] of input.children) {
      const listed = new Set(children.map((child) => child.address.uri));
      const siblings = await this.graph.loadChildren([node], false);
      for (const { address: sibling } of siblings) {
        if (sibling.type !== type || listed.has(sibling.uri)) continue;
        if (!this.mayImplyDelete(type))
          throw new AaiError(9109, `leaving out ${sibling.uri} would delete it`);
        const omitted = await this.graph.find(sibling);
        if (omitted) await this.remove(omitted);
      }
      for (const child of children) await this.put(child);
    }
    return found ? 200 : 201;
  }

  private async patch(
    node: GraphNode,
    { properties, relationships, children, version }: NodeInput,
  ): Promise<number> {
    if (relationships || children.size > 0)
      throw new AaiError(3000, 'children and relationships cannot be patched');
    if (version) checkVersion(node, version);
    await this.setProperties(node, node.properties, properties);
    return 200;
  }

  private async delete(node: GraphNode, version: string | undefined): Promise<number> {
    checkVersion(node, version);
    await this.remove(node);
    return 204;
  }

  private async remove(node: GraphNode): Promise<void> {
    const doomed = await cascadeOf(this.graph, node);
    for (const each of doomed) await this.log.deleting(each);
    for (const each of doomed) await this.graph.remove(each);
  }

  private async relate(node: GraphNode, relationship: RelationshipInput): Promise<number> {
    const edge = await edgeFor(this.graph, node, relationship);
    if (!(await this.graph.edgesOf(node)).some((other) => sameEdge(other, edge))) {
      await addEdge(this.graph, edge);
      this.touch(node);
    }
    return 200;
  }

  private async unrelate(node: GraphNode, { target, label }: RelationshipInput): Promise<number> {
    const edge = (await this.graph.edgesOf(node)).find(
      (other) => otherEnd(other, node).address.uri === target.uri && (label ?? other.label) === other.label,
    );
    if (!edge) throw new AaiError(6149, `${node.address.uri} is not related to ${target.uri}`);
    this.graph.unlink(edge);
    this.touch(node);
    return 204;
  }

  private async setProperties(node: GraphNode, base: Fields, given: Fields): Promise<void> {
    const { type } = node.address;
    const merged = { ...base, ...given };
    for (const name of type.secrets ?? []) {
      if (given[name]) merged[name] = this.secrets.encrypt(toText(given[name]));
    }
    const properties: Fields = {
      ...Object.fromEntries(type.flags?.map((name) => [name, false]) ?? []),
      ...type.defaults,
      ...Object.fromEntries(
        Object.entries(merged).filter(([, value]) => value !== null && value !== undefined),
      ),
    };
    for (const name of type.required ?? []) if (properties[name] === undefined) missing(name);

    if (type.modelled && !properties['model-invariant-id'] !== !properties['model-version-id']) {
      throw new AaiError(3000, 'model-invariant-id and model-version-id must be given together');
    }
    const model = modelAddressOf(this.graph.schema, type, properties);
    if (model?.uri !== modelAddressOf(this.graph.schema, type, node.properties)?.uri) {
      node.modelId = model ? (await this.existing(model)).id : null;
    }
    this.touch(node, properties);
  }

  private async replaceEdges(node: GraphNode, relationships: RelationshipInput[]): Promise<void> {
    const wanted = [];
    for (const relationship of relationships) wanted.push(await edgeFor(this.graph, node, relationship));
    for (const edge of await this.graph.edgesOf(node)) {
      if (!wanted.some((other) => sameEdge(other, edge))) this.graph.unlink(edge);
    }
    for (const edge of wanted) {
      if (!(await this.graph.edgesOf(node)).some((other) => sameEdge(other, edge)))
        await addEdge(this.graph, edge);
    }
  }

  private touch(node: GraphNode, properties = node.properties): void {
    this.graph.update(node, properties);
    this.log.written(node);
  }

  private async existing(address: Address): Promise<GraphNode> {
    const node = await this.graph.find(address);
    if (!node) throw notFound(address);
    return node;
  }
}

/** Within a bulk, the version that the caller read stays good after its own earlier operations. */
function checkVersion(node: GraphNode, version: string | undefined): void {
  if (version === undefined)
    throw new AaiError(6130, `resource-version not passed for update of ${node.address.uri}`);
  if (version !== String(node.stored?.version ?? node.version)) {
    throw new AaiError(6131, `resource-version MISMATCH for update of ${node.address.uri}`);
  }
}
