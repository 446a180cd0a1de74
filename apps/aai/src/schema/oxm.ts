import { asBoolean, asNumber, elementsAt, type XmlElement } from '@trunkline/runtime';
import type { NodeTypeRow } from './node-types';

interface Field {
  name: string;
  /** A Java class without its package. */
  type: string;
  isScalar: boolean;
  isList: boolean;
  isKey: boolean;
  isRequired: boolean;
  hints: Map<string, string>;
}

interface JavaType {
  name: string;
  fields: Field[];
  hints: Map<string, string>;
}

/** What the root has besides the namespaces of the inventory. */
const NOT_NAMESPACES = ['search', 'actions', 'nodes', 'aai-internal'];

/**
 * Reads the node types of ONAP's OXM files. A type's place comes from which types hold it, starting at the root:
 * `uriTemplate` and `dependentOn` say the same, but have slips.
 */
export function readOxm(documents: XmlElement[]): Record<string, NodeTypeRow> {
  const classes = classesIn(documents);
  const rows = new Map<string, NodeTypeRow>();
  const classOf = (field: Field): JavaType | undefined =>
    field.isScalar ? undefined : classes.get(field.type);
  const isNode = (type: JavaType): boolean => type.fields.some(({ isKey }) => isKey);

  const visit = (holder: JavaType, place: string): void => {
    for (const field of holder.fields) {
      const held = classOf(field);
      if (!held) continue;
      const container = isNode(held) ? undefined : held;
      for (const type of (container?.fields.flatMap((each) => classOf(each) ?? []) ?? [held]).filter(
        isNode,
      )) {
        const known = rows.get(type.name);
        const row = known ?? rowOf(type);
        rows.set(type.name, row);
        if (place.startsWith('/')) row.under = place;
        else if (Array.isArray(row.under)) row.under.push(place);
        if (container) {
          row.plural = field.name;
          row.shallow = container.hints.get('maximumDepth') === '0';
        } else {
          (row.bareUnder ??= []).push(place);
          if (!field.isList) (row.singleUnder ??= []).push(place);
        }
        if (!known) visit(type, type.name);
      }
    }
  };
  for (const field of classes.get('Inventory')?.fields ?? []) {
    const namespace = classOf(field);
    if (namespace && !NOT_NAMESPACES.includes(field.name)) visit(namespace, `/${field.name}`);
  }
  return Object.fromEntries(rows);
}

/** A class that several files declare has the fields of all. */
function classesIn(documents: XmlElement[]): Map<string, JavaType> {
  const classes = new Map<string, JavaType>();
  for (const element of documents.flatMap((root) => elementsAt(root, 'java-types', 'java-type'))) {
    const className = element.attributes.name ?? '';
    const earlier = classes.get(className);
    const fields = [
      ...(earlier?.fields ?? []),
      ...elementsAt(element, 'java-attributes', 'xml-element').map(fieldOf),
    ];
    classes.set(className, {
      name: elementsAt(element, 'xml-root-element')[0]?.attributes.name ?? earlier?.name ?? className,
      fields: [...new Map(fields.map((field) => [field.name, field])).values()],
      hints: new Map([...(earlier?.hints ?? []), ...hintsOf(element)]),
    });
  }
  return classes;
}

const hintsOf = (element: XmlElement): Map<string, string> =>
  new Map(
    elementsAt(element, 'xml-properties', 'xml-property').map(({ attributes: { name = '', value = '' } }) => [
      name,
      value,
    ]),
  );

function fieldOf(element: XmlElement): Field {
  const { name = '', type = '', required, 'xml-key': key, 'container-type': container } = element.attributes;
  return {
    name,
    type: type.slice(type.lastIndexOf('.') + 1),
    isScalar: type.startsWith('java.'),
    isList: container !== undefined,
    isKey: key === 'true',
    isRequired: required === 'true',
    hints: hintsOf(element),
  };
}

function rowOf({ name, fields, hints }: JavaType): NodeTypeRow {
  const properties = fields.filter((field) => field.isScalar && field.name !== 'resource-version');
  const where = (test: (field: Field) => boolean): string[] =>
    properties.filter(test).map((field) => field.name);
  const ofType = (...types: string[]): string[] =>
    where((field) => !field.isList && types.includes(field.type));
  const secrets = where((field) => field.name.endsWith('password'));
  const plain = where((field) => !field.isList && !secrets.includes(field.name));
  const listed = (hint: string): string[] =>
    (hints.get(hint) ?? '')
      .split(',')
      .map((property) => property.trim())
      .filter((property) => plain.includes(property));
  const names = listed('nameProps');
  return {
    under: [],
    plural: name,
    keys: where(({ isKey }) => isKey),
    generatedKey: properties.some((field) => field.isKey && field.hints.get('autoGenerateUuid') === 'true'),
    required: where(({ isRequired, isKey }) => isRequired && !isKey),
    booleans: ofType('Boolean'),
    integers: ofType('Integer', 'Long'),
    decimals: ofType('Float', 'Double'),
    lists: where(({ isList }) => isList),
    defaults: Object.fromEntries(properties.flatMap(defaultOf)),
    names: names.length > 0 ? names : undefined,
    indexed: listed('indexedProps'),
    unique: listed('uniqueProps'),
    secrets,
  };
}

function defaultOf({ name, type, hints }: Field): [string, string | number | boolean][] {
  const text = hints.get('defaultValue');
  const value = type === 'String' ? text : type === 'Boolean' ? asBoolean(text) : asNumber(text);
  return value === undefined ? [] : [[name, value]];
}
