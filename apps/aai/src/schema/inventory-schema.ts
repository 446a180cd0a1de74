import { AaiError } from '../errors';
import type { EdgeRuleRow } from './edge-rules';
import type { NodeTypeRow } from './node-types';

export interface NodeType extends NodeTypeRow {
  name: string;
  plural: string;
  /** Every property that can be searched through the index. */
  indexed: string[];
}

export interface EdgeRule {
  from: string;
  to: string;
  label: string;
  multiplicity: EdgeRuleRow[3];
  onDelete: EdgeRuleRow[4];
}

/** The node types and edge rules, arranged for looking up. Nothing else in this app names a type. */
export class InventorySchema {
  private readonly byName = new Map<string, NodeType>();
  private readonly byPlural = new Map<string, NodeType>();
  private readonly rules: Map<string, EdgeRule[]>;

  constructor(types: Record<string, NodeTypeRow>, rules: EdgeRuleRow[]) {
    for (const [name, row] of Object.entries(types)) {
      const indexed = new Set([row.keys, row.names ?? [], row.indexed ?? [], row.unique ?? []].flat());
      const type = { ...row, name, plural: row.plural ?? `${name}s`, indexed: [...indexed] };
      this.byName.set(name, type);
      this.byPlural.set(type.plural, type);
    }
    this.rules = Map.groupBy(
      rules.map(([from, to, label, multiplicity, onDelete]) => ({ from, to, label, multiplicity, onDelete })),
      ({ from, to }) => pairOf(from, to),
    );
  }

  named(name: string): NodeType | undefined {
    return this.byName.get(name);
  }

  type(name: string): NodeType {
    const type = this.named(name);
    if (!type) throw new AaiError(6115, name);
    return type;
  }

  withPlural(plural: string): NodeType | undefined {
    return this.byPlural.get(plural);
  }

  childTypes(parent: NodeType): NodeType[] {
    return [...this.byName.values()].filter((type) => isChildOf(type, parent));
  }

  /** The rule between two types in either direction: the one with this label, or else their default. */
  rule(one: NodeType, other: NodeType, label?: string): EdgeRule | undefined {
    return this.rules
      .get(pairOf(one.name, other.name))
      ?.find((rule) => label === undefined || rule.label === label);
  }
}

export const isChildOf = (type: NodeType, parent: NodeType): boolean =>
  Array.isArray(type.under) && type.under.includes(parent.name);

const pairOf = (one: string, other: string): string => (one < other ? `${one}|${other}` : `${other}|${one}`);
