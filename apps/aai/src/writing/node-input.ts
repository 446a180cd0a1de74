import { asBoolean, asList, asRecord, asText, type Fields, isRecord } from '@trunkline/runtime';
import { AaiError } from '../errors';
import { type Address, addressOf, parseAddress } from '../schema/address';
import { type InventorySchema, isChildOf, type NodeType } from '../schema/inventory-schema';

export interface RelationshipInput {
  target: Address;
  label: string | undefined;
}

/** A node's body, taken apart. */
export interface NodeInput {
  address: Address;
  version: string | undefined;
  /** Null asks for a property to be removed. */
  properties: Fields;
  /** Undefined leaves the edges alone, while an empty list removes them. */
  relationships: RelationshipInput[] | undefined;
  /** Only the child containers that the body has. */
  children: Map<NodeType, NodeInput[]>;
}

export function readNode(schema: InventorySchema, address: Address, body: unknown): NodeInput {
  const { type } = address;
  if (!isRecord(body)) throw new AaiError(3000, `the body of a ${type.name} must be a JSON object`);
  const version = asText(body['resource-version']) || undefined;
  const input: NodeInput = {
    address,
    version,
    properties: {},
    relationships: undefined,
    children: new Map(),
  };

  for (const [name, value] of Object.entries(body)) {
    const childType = schema.withPlural(name);
    if (name === 'resource-version') continue;
    if (name === 'relationship-list') {
      if (value === null) continue;
      input.relationships = itemsOf(value, 'relationship').map((item) => readRelationship(schema, item));
    } else if (childType && isChildOf(childType, type)) {
      if (value === null) continue;
      const children = itemsOf(value, childType.name);
      input.children.set(
        childType,
        children.map((child) => readChild(schema, childType, address, child)),
      );
    } else {
      input.properties[name] = readProperty(type, name, value);
    }
  }

  type.keys.forEach((key, index) => {
    const given = asText(input.properties[key]);
    if (given && given !== address.keys[index]) {
      throw new AaiError(3000, `${key} is ${given} in the body but ${address.keys[index] ?? ''} in the URI`);
    }
    input.properties[key] = address.keys[index];
  });
  return input;
}

const itemsOf = (container: unknown, name: string): unknown[] =>
  Array.isArray(container) ? container : asList(asRecord(container)[name]);

function readChild(schema: InventorySchema, type: NodeType, parent: Address, body: unknown): NodeInput {
  const keys = type.keys.map((key) => asText(asRecord(body)[key]) || missing(key));
  return readNode(schema, addressOf(type, keys, parent), body);
}

export function missing(property: string): never {
  throw new AaiError(3000, `Missing required property: ${property}`);
}

function readProperty(type: NodeType, name: string, value: unknown): unknown {
  if (value === null) return null;
  if (type.flags?.includes(name)) {
    const flag = asBoolean(value);
    if (flag === undefined) throw new AaiError(3000, `${name} must be true or false`);
    return flag;
  }
  if (asList(value).some((item) => asText(item) === undefined)) {
    throw new AaiError(3000, `${name} is neither a plain value nor a child of ${type.name}`);
  }
  return value;
}

export function readRelationship(schema: InventorySchema, body: unknown): RelationshipInput {
  const relationship = asRecord(body);
  const label = asText(relationship['relationship-label']) || undefined;
  const link = asText(relationship['related-link']);
  if (link) return { target: parseAddress(schema, link), label };

  const relatedTo = asText(relationship['related-to']);
  if (!relatedTo)
    throw new AaiError(3000, 'a relationship needs related-link, or related-to with relationship-data');
  const data = new Map(
    asList(relationship['relationship-data'])
      .map(asRecord)
      .map((entry) => [asText(entry['relationship-key']) ?? '', asText(entry['relationship-value'])]),
  );
  const locate = (type: NodeType): Address => {
    const keys = type.keys.map((key) => data.get(`${type.name}.${key}`) || missing(`${type.name}.${key}`));
    if (!Array.isArray(type.under)) return addressOf(type, keys, undefined);
    const parent =
      type.under.find((name) => data.keys().some((key) => key.startsWith(`${name}.`))) ?? type.under[0];
    return addressOf(type, keys, locate(schema.type(parent ?? '')));
  };
  return { target: locate(schema.type(relatedTo)), label };
}

/** The model version that a node's properties name. */
export function modelAddressOf(
  schema: InventorySchema,
  type: NodeType,
  properties: Fields,
): Address | undefined {
  const [invariantId, versionId] = [properties['model-invariant-id'], properties['model-version-id']].map(
    asText,
  );
  if (!type.modelled || !invariantId || !versionId) return undefined;
  return addressOf(
    schema.type('model-ver'),
    [versionId],
    addressOf(schema.type('model'), [invariantId], undefined),
  );
}
