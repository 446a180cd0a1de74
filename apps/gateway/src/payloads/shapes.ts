import {
  asBoolean,
  asList,
  asNumber,
  asRecord,
  asText,
  type Fields,
  isRecord,
  own,
} from '@trunkline/runtime';
import { pointedTo } from '../specifications/document';

/** All that a schema and its alternatives allow at one place. */
export interface Shape {
  types: Set<unknown>;
  properties: Map<string, unknown[]>;
  /** The schemas of other properties; undefined if there may be none. */
  others: unknown[] | undefined;
  items: unknown[];
  xml: Fields;
  /** The name of the schema that was referred to. */
  title?: string;
  isSecret: boolean;
  default?: unknown;
}

export class Shapes {
  private readonly known = new WeakMap<object, Shape>();

  constructor(private readonly document: Fields) {}

  /** Of a schema, or of a list of alternatives. */
  of(schemas: unknown): Shape {
    const key = isRecord(schemas) || Array.isArray(schemas) ? schemas : {};
    const shape = this.known.get(key) ?? this.merge(asList(schemas));
    this.known.set(key, shape);
    return shape;
  }

  /** Undefined for a property that the schema does not allow for. */
  child(shape: Shape, name: string): Shape | undefined {
    const schemas = shape.properties.get(name) ?? shape.others;
    return schemas && this.of(schemas);
  }

  /** Calls `found` for each property that its schema does not know. */
  findUnknown(
    shape: Shape,
    value: unknown,
    path: string,
    found: (holder: Fields, name: string, path: string) => void,
  ): void {
    if (Array.isArray(value))
      for (const [index, item] of value.entries())
        this.findUnknown(this.of(shape.items), item, `${path}[${index}]`, found);
    if (!isRecord(value)) return;
    for (const [name, child] of Object.entries(value)) {
      const childShape = this.child(shape, name);
      if (childShape) this.findUnknown(childShape, child, `${path}.${name}`, found);
      else found(value, name, `${path}.${name}`);
    }
  }

  private merge(roots: unknown[]): Shape {
    const shape: Shape = {
      types: new Set(),
      properties: new Map(),
      others: undefined,
      items: [],
      xml: {},
      isSecret: false,
    };
    const parts = new Set(roots);
    for (const part of parts) {
      const schema = asRecord(part);
      const references = [
        schema.$ref,
        ...Object.values(asRecord(asRecord(schema.discriminator).mapping)),
      ].filter((each) => typeof each === 'string');
      shape.title ??= references[0]?.split('/').at(-1);
      for (const reference of references.filter((each) => each.startsWith('#')))
        parts.add(pointedTo(this.document, reference));
      for (const key of ['allOf', 'anyOf', 'oneOf', 'then', 'else'])
        for (const each of asList(schema[key])) parts.add(each);

      for (const type of asList(schema.type)) shape.types.add(type);
      for (const [name, property] of Object.entries(asRecord(schema.properties)))
        shape.properties.set(name, [...(shape.properties.get(name) ?? []), property]);
      const others = [
        ...asList(schema.additionalProperties || undefined),
        ...Object.values(asRecord(schema.patternProperties)),
      ];
      if (others.length > 0) shape.others = [...(shape.others ?? []), ...others];
      shape.items.push(...asList(schema.items));
      shape.default ??= schema.default;
      shape.xml = { ...asRecord(schema.xml), ...shape.xml };
      shape.isSecret ||= schema.format === 'password' || own(schema, 'writeOnly') === true;
    }
    // A schema that lists no properties is free-form.
    if (shape.properties.size === 0) shape.others ??= [];
    return shape;
  }
}

/** Text from XML or a parameter, as the type that its schema wants. */
export function typed({ types }: Shape, value: unknown): unknown {
  if (types.has('string')) return asText(value) ?? value;
  if (types.has('integer') || types.has('number')) return asNumber(value) ?? value;
  return types.has('boolean') ? (asBoolean(value) ?? value) : value;
}
