import type { Fields } from '@trunkline/runtime';
import { type Address, parseAddress } from '../schema/address';
import type { InventorySchema } from '../schema/inventory-schema';
import type { Changes, Edge, GraphNode } from './node';
import type { LoadedNode, NodeRepository, NodeRow } from './node.repository';

/**
 * One request's view of the graph: nodes are read on demand and changed in memory, and later operations see earlier
 * ones. Nothing is locked until the changes are saved, so that much-used nodes such as a tenant are held only briefly.
 */
export class Graph {
  readonly changes: Changes = {
    time: Date.now(),
    created: new Set(),
    updated: new Set(),
    removed: new Set(),
    reliedOn: new Set(),
    linked: new Set(),
    unlinked: new Set(),
  };
  /** Null where it is known that there is no node. */
  private readonly nodes = new Map<string, GraphNode | null>();
  private readonly edgesByKey = new Map<string, Edge>();
  private readonly edges = new Map<GraphNode, Set<Edge>>();
  private readonly withAllEdges = new Set<GraphNode>();
  private readonly children = new Map<number | null, Set<GraphNode>>();
  private readonly withAllChildren = new Set<GraphNode>();

  constructor(
    readonly schema: InventorySchema,
    private readonly repository: NodeRepository,
  ) {}

  /** Reads in one query what later calls would read one by one. */
  async preload(addresses: Address[], withEdges: Address[] = []): Promise<void> {
    const needEdges = withEdges.filter(({ uri }) => {
      const node = this.nodes.get(uri);
      return node === undefined || (node !== null && !this.withAllEdges.has(node));
    });
    const wanted = new Map(
      [...addresses.filter(({ uri }) => !this.nodes.has(uri)), ...needEdges].map((a) => [a.uri, a]),
    );
    if (wanted.size === 0) return;
    const rows = await this.repository.byUri(
      [...wanted.keys()],
      needEdges.map(({ uri }) => uri),
    );
    for (const row of rows) this.adopt(row, wanted.get(row.uri));
    for (const uri of wanted.keys()) if (!this.nodes.has(uri)) this.nodes.set(uri, null);
  }

  async find(address: Address): Promise<GraphNode | undefined> {
    if (!this.nodes.has(address.uri)) await this.preload([address]);
    return this.nodes.get(address.uri) ?? undefined;
  }

  async edgesOf(node: GraphNode): Promise<Edge[]> {
    if (!this.withAllEdges.has(node)) await this.preload([], [node.address]);
    return [...(this.edges.get(node) ?? [])];
  }

  async loadChildren(parents: GraphNode[], withEdges: boolean): Promise<GraphNode[]> {
    const unread = parents.filter(
      (node) => !this.withAllChildren.has(node) && this.schema.childTypes(node.address.type).length > 0,
    );
    if (unread.length > 0)
      this.adoptAll(
        await this.repository.childrenOf(
          unread.map(({ id }) => id),
          withEdges,
        ),
      );
    for (const node of unread) this.withAllChildren.add(node);
    return parents.flatMap(({ id }) => [...(this.children.get(id) ?? [])]);
  }

  async instancesOf(model: GraphNode): Promise<GraphNode[]> {
    this.adoptAll(await this.repository.someInstancesOf(model.id));
    return [...this.nodes.values()].filter((node): node is GraphNode => node?.modelId === model.id);
  }

  adoptAll(rows: LoadedNode[]): GraphNode[] {
    return rows.flatMap((row) => this.adopt(row) ?? []);
  }

  async create(address: Address, parent: GraphNode | undefined): Promise<GraphNode> {
    const id = await this.repository.nextId();
    const node = {
      id,
      address,
      parentId: parent?.id ?? null,
      modelId: null,
      version: this.changes.time,
      properties: {},
    };
    this.register(node);
    this.withAllEdges.add(node);
    this.withAllChildren.add(node);
    this.changes.created.add(node);
    return node;
  }

  update(node: GraphNode, properties: Fields): void {
    node.properties = properties;
    if (!node.stored) return;
    // The version is a time, as clients expect, but it must differ even within one millisecond.
    node.version = Math.max(node.stored.version + 1, this.changes.time);
    this.changes.updated.add(node);
    this.changes.reliedOn.add(node);
  }

  async remove(node: GraphNode): Promise<void> {
    for (const edge of await this.edgesOf(node)) this.unlink(edge);
    this.nodes.set(node.address.uri, null);
    this.children.get(node.parentId)?.delete(node);
    this.changes.updated.delete(node);
    if (this.changes.created.delete(node)) return;
    this.changes.removed.add(node);
    this.changes.reliedOn.add(node);
  }

  link(edge: Edge): void {
    this.attach(edge);
    this.changes.linked.add(edge);
  }

  unlink(edge: Edge): void {
    this.edges.get(edge.from)?.delete(edge);
    this.edges.get(edge.to)?.delete(edge);
    if (!this.changes.linked.delete(edge)) this.changes.unlinked.add(edge);
  }

  private adopt(row: LoadedNode, address?: Address): GraphNode | undefined {
    const node = this.intern(row, address);
    if (!node || !row.edges || this.withAllEdges.has(node)) return node;
    this.withAllEdges.add(node);
    for (const { outgoing, label, other: otherRow } of row.edges) {
      const other = this.intern(otherRow);
      if (!other) continue;
      const edge = outgoing ? { from: node, to: other, label } : { from: other, to: node, label };
      // An edge is met again from its other end, possibly after this request has removed it.
      if (!this.edgesByKey.has(keyOf(edge))) this.attach(edge);
    }
    return node;
  }

  /** What this request already knows of a node wins over a later read. */
  private intern(
    { uri, id, parentId, modelId, version, properties }: NodeRow,
    address?: Address,
  ): GraphNode | undefined {
    const known = this.nodes.get(uri);
    if (known !== undefined) return known?.id === id ? known : undefined;
    const stored = { version, properties };
    const node = {
      id,
      parentId,
      modelId,
      ...stored,
      stored,
      address: address ?? parseAddress(this.schema, uri),
    };
    this.register(node);
    return node;
  }

  private register(node: GraphNode): void {
    this.nodes.set(node.address.uri, node);
    addTo(this.children, node.parentId, node);
  }

  private attach(edge: Edge): void {
    this.edgesByKey.set(keyOf(edge), edge);
    addTo(this.edges, edge.from, edge);
    addTo(this.edges, edge.to, edge);
  }
}

const keyOf = ({ from, to, label }: Edge): string => `${from.id} ${to.id} ${label}`;

function addTo<Key, Value>(map: Map<Key, Set<Value>>, key: Key, value: Value): void {
  map.set(key, (map.get(key) ?? new Set<Value>()).add(value));
}
