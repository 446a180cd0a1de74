import { AaiError } from '../errors';
import type { DeleteRule, EdgeRuleRow, Multiplicity } from './edge-rules';
import type { NodeTypeRow } from './node-types';

export interface NodeType extends NodeTypeRow {
  name: string;
  plural: string;
  /** Every property that can be searched through the index, the most telling first. */
  indexed: string[];
}

export interface EdgeRule {
  from: string;
  to: string;
  label: string;
  multiplicity: Multiplicity;
  onDelete: DeleteRule[];
}

/** The node types and edge rules, arranged for looking up. */
export class InventorySchema {
  readonly types: NodeType[];
  readonly rules: EdgeRule[];
  private readonly byName = new Map<string, NodeType>();
  private readonly byPlural = new Map<string, NodeType>();
  /** By namespace or parent type, then by the URI segment that leads to the type from there. */
  private readonly byPlace = new Map<string, Map<string, NodeType>>();
  private readonly byPair: Map<string, EdgeRule[]>;

  constructor(types: Record<string, NodeTypeRow>, rules: EdgeRuleRow[]) {
    this.types = Object.entries(types).map(([name, row]) => {
      const indexed = new Set([row.unique ?? [], row.keys, row.names ?? [], row.indexed ?? []].flat());
      return { ...row, name, plural: row.plural ?? `${name}s`, indexed: [...indexed] };
    });
    for (const type of this.types) {
      this.byName.set(type.name, type);
      this.byPlural.set(type.plural, type);
      for (const place of [type.under].flat()) {
        const segment = type.bareUnder?.includes(place) ? type.name : type.plural;
        this.byPlace.set(place, (this.byPlace.get(place) ?? new Map<string, NodeType>()).set(segment, type));
      }
    }
    this.rules = rules.map(([from, to, label, multiplicity, ...onDelete]) => ({
      from,
      to,
      label,
      multiplicity,
      onDelete,
    }));
    this.byPair = Map.groupBy(this.rules, ({ from, to }) => pairOf(from, to));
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

  /** The type that a URI segment leads to from a parent type, or from a namespace such as `/business`. */
  placed(place: string, segment: string): NodeType | undefined {
    return this.byPlace.get(place)?.get(segment);
  }

  childTypes(parent: NodeType): NodeType[] {
    return [...(this.byPlace.get(parent.name)?.values() ?? [])];
  }

  /** The rule between two types in either direction: the one with this label, or else their default. */
  rule(one: NodeType, other: NodeType, label?: string): EdgeRule | undefined {
    return this.byPair
      .get(pairOf(one.name, other.name))
      ?.find((rule) => label === undefined || rule.label === label);
  }
}

export const isChildOf = (type: NodeType, parent: NodeType): boolean =>
  Array.isArray(type.under) && type.under.includes(parent.name);

export const isBare = (type: NodeType, parent: NodeType | undefined): boolean =>
  parent !== undefined && type.bareUnder?.includes(parent.name) === true;

const pairOf = (one: string, other: string): string => (one < other ? `${one}|${other}` : `${other}|${one}`);
