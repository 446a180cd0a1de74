import { asList, asRecord, type Fields, isRecord, own } from '@trunkline/runtime';
import { isSwagger, pointedTo, resolved } from '../specifications/document';

/** Whether a payload is sent to an operation, or comes back from it. */
export type Direction = 'request' | 'reply';

const ONE_SCHEMA = [
  'items',
  'additionalProperties',
  'not',
  'if',
  'then',
  'else',
  'contains',
  'propertyNames',
  'unevaluatedProperties',
  'unevaluatedItems',
];
const SCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas'];
const PLAIN = [
  'type',
  'enum',
  'const',
  'default',
  'format',
  'pattern',
  'multipleOf',
  'uniqueItems',
  'dependentRequired',
].concat(
  ['imum', 'Length', 'Items', 'Properties', 'Contains'].flatMap((bound) => [`min${bound}`, `max${bound}`]),
);

/** Rewrites the three dialects of schema as JSON Schema 2020-12. What a schema refers to is handed to `register`, once. */
export class SchemaTranslator {
  private readonly ids = new Map<string, string>();

  constructor(
    private readonly document: Fields,
    private readonly direction: Direction,
    private readonly register: (id: string, schema: unknown) => void,
  ) {}

  translate(schema: unknown): unknown {
    if (!isRecord(schema)) return schema;
    const result: Fields = Object.fromEntries(Object.entries(schema).filter(([key]) => PLAIN.includes(key)));
    for (const [key, value] of Object.entries(schema)) {
      if (ONE_SCHEMA.includes(key)) result[key] = this.translate(value);
      else if (SCHEMA_LISTS.includes(key)) result[key] = asList(value).map((each) => this.translate(each));
      else if (SCHEMA_MAPS.includes(key))
        result[key] = Object.fromEntries(
          Object.entries(asRecord(value)).map(([name, each]) => [name, this.translate(each)]),
        );
    }
    if (typeof schema.$ref === 'string') {
      result.$ref = this.idOf(schema.$ref);
      // The validator fills in only a default that stands beside the property.
      result.default ??= resolved(this.document, schema).default;
    }
    if (Array.isArray(schema.required))
      result.required = schema.required.filter((name) => this.isNeeded(schema, String(name)));
    if (result.type === 'file') delete result.type;
    // With a discriminator, the alternatives usually differ in nothing but its value.
    if (schema.discriminator && result.oneOf && !result.anyOf)
      [result.anyOf, result.oneOf] = [result.oneOf, undefined];
    for (const [flag, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ] as const)
      result[flag] =
        schema[flag] === true ? schema[bound] : schema[flag] === false ? undefined : schema[flag];
    const isNullable = schema.nullable === true || schema['x-nullable'] === true;
    return isNullable ? { if: { type: 'null' }, else: result, default: result.default } : result;
  }

  private isNeeded(schema: Fields, name: string): boolean {
    const property = own(asRecord(schema.properties), name);
    // A slip that the import warns of, and that TM Forum's own files have.
    if (property === undefined) return !(isSwagger(this.document) && schema.properties && !schema.allOf);
    const flag = this.direction === 'request' ? 'readOnly' : 'writeOnly';
    return asRecord(property)[flag] !== true && resolved(this.document, property)[flag] !== true;
  }

  private idOf(reference: string): string {
    let id = this.ids.get(reference);
    if (id === undefined) {
      id = `urn:schema:${this.direction}-${this.ids.size}`;
      this.ids.set(reference, id);
      this.register(id, this.translate(pointedTo(this.document, reference) ?? {}));
    }
    return id;
  }
}
