import {
  asList,
  asText,
  escapeXml,
  type Fields,
  isRecord,
  parseXml,
  type XmlElement,
} from '@trunkline/runtime';
import { type Shape, type Shapes, typed } from './shapes';

const NIL = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"';

/** What cannot be in an XML name becomes `_`, so `@type` is `_type`. */
const tagOf = (name: string, { xml }: Shape): string =>
  (asText(xml.name) ?? name).replace(/[^\p{L}\p{N}_.-]/gu, '_').replace(/^(?![\p{L}_])/u, '_');

const isList = ({ types, items }: Shape): boolean => types.has('array') || items.length > 0;

/** Converts between JSON and XML by a schema, which alone can tell a list of one from a value, or 7 from "7". */
export class XmlCodec {
  private readonly anything: Shape;

  constructor(private readonly shapes: Shapes) {
    this.anything = shapes.of({});
  }

  read(schema: unknown, text: string): unknown {
    return this.valueOf(this.shapes.of(schema), parseXml(text));
  }

  write(schema: unknown, value: unknown): string {
    const shape = this.shapes.of(schema);
    return `<?xml version="1.0" encoding="UTF-8"?>${this.element(tagOf(shape.title ?? 'payload', shape), shape, value)}`;
  }

  private valueOf(shape: Shape, { children, attributes, text }: XmlElement): unknown {
    if (Object.entries(attributes).some(([name, value]) => name.endsWith(':nil') && value === 'true'))
      return null;
    if (isList(shape)) return children.map((child) => this.valueOf(this.shapes.of(shape.items), child));
    if (children.length === 0 && shape.properties.size === 0 && !shape.types.has('object'))
      return typed(shape, text);

    const groups = Map.groupBy(children, ({ name }) => name);
    const entries: [string, unknown][] = [];
    for (const [name, schemas] of shape.properties) {
      const child = this.shapes.of(schemas);
      const items = this.shapes.of(child.items);
      const isRepeated = isList(child) && child.xml.wrapped !== true;
      const tag = tagOf(name, isRepeated ? items : child);
      const group = groups.get(tag);
      groups.delete(tag);
      if (child.xml.attribute === true && Object.hasOwn(attributes, tag))
        entries.push([name, typed(child, attributes[tag])]);
      else if (group)
        entries.push([
          name,
          isRepeated ? group.map((each) => this.valueOf(items, each)) : this.oneOrMany(child, group),
        ]);
    }
    for (const [name, group] of groups)
      entries.push([name, this.oneOrMany(this.shapes.of(shape.others ?? {}), group)]);
    return Object.fromEntries(entries);
  }

  private oneOrMany(shape: Shape, group: XmlElement[]): unknown {
    const values = group.map((each) => this.valueOf(shape, each));
    return values.length === 1 ? values[0] : values;
  }

  private element(tag: string, shape: Shape, value: unknown): string {
    const namespace = asText(shape.xml.namespace);
    const open = `<${tag}${namespace ? ` xmlns="${escapeXml(namespace)}"` : ''}`;
    if (value === null) return `${open}${NIL}/>`;
    if (isRecord(value)) return `${open}${this.contentOf(shape, value)}</${tag}>`;
    const items = this.shapes.of(shape.items);
    const content = Array.isArray(value)
      ? value.map((item) => this.element(tagOf(tag, items), items, item)).join('')
      : escapeXml(asText(value) ?? '');
    return `${open}>${content}</${tag}>`;
  }

  /** The attributes, the end of the start tag, and the children in the order of the schema. */
  private contentOf(shape: Shape, value: Fields): string {
    let [attributes, children] = ['', ''];
    for (const name of new Set([...shape.properties.keys(), ...Object.keys(value)])) {
      if (!Object.hasOwn(value, name)) continue;
      const child = this.shapes.child(shape, name) ?? this.anything;
      const items = this.shapes.of(child.items);
      if (child.xml.attribute === true)
        attributes += ` ${tagOf(name, child)}="${escapeXml(asText(value[name]) ?? '')}"`;
      else if (!Array.isArray(value[name]) || child.xml.wrapped === true)
        children += this.element(tagOf(name, child), child, value[name]);
      else
        children += asList(value[name])
          .map((item) => this.element(tagOf(name, items), items, item))
          .join('');
    }
    return `${attributes}>${children}`;
  }
}
