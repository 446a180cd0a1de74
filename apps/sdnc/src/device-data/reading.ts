import { getData } from '@trunkline/netconf';
import { DomainError, messageOf, own } from '@trunkline/runtime';
import {
  type DataNode,
  emptyNode,
  NETCONF_NAMESPACE,
  readXml,
  type SchemaNode,
  toJson,
  toXml,
  type XmlElement,
} from '@trunkline/yang';
import { DeviceError } from '../errors';
import type { Device } from '../mounts/mount';
import { bareName, parseFields, type Selection } from '../restconf/fields';
import { isAt, nestedIn, type Step } from './data-path';
import type { DeviceCall } from './device-call';

/** The parent of what the path names, holding just that. Undefined if the device has nothing there. */
export async function fetchAt(
  { session, schema }: Device,
  steps: Step[],
  what: 'all' | 'config',
): Promise<DataNode | undefined> {
  const elements = await getData(session, what, nestedIn(steps, ''));
  let parent: DataNode | undefined;
  try {
    parent = readXml(schema.root, knownAmong(schema.root, elements));
  } catch (error) {
    throw new DeviceError(
      'malformed-data',
      `The device's data does not fit its own modules: ${messageOf(error)}`,
    );
  }
  const last = steps.at(-1);
  if (!last) return parent;
  for (const step of steps.slice(0, -1)) parent = parent?.children.find((child) => isAt(step, child));
  if (!parent) return undefined;
  const { member } = last.schema;
  const children = parent.children.filter((child) => isAt(last, child));
  const value = own(parent.leaves, member);
  const entry = last.keys && own(last.keys, member);
  if (value === undefined || (entry !== undefined && ![value].flat().includes(entry)))
    return children.length > 0 ? { ...emptyNode(parent.schema), children } : undefined;
  return { ...emptyNode(parent.schema), leaves: { [member]: entry === undefined ? value : [entry] } };
}

/** Devices send data of modules that they do not list, or that were left out. */
function knownAmong(parent: SchemaNode, elements: XmlElement[]): XmlElement[] {
  const schemas = new Map(
    [...parent.children.values()].map((child) => [`${child.module.namespace} ${child.name}`, child]),
  );
  return elements.flatMap((element) => {
    const schema = schemas.get(`${element.namespace} ${element.name}`);
    if (!schema) return [];
    return schema.isInterior ? { ...element, children: knownAmong(schema, element.children) } : element;
  });
}

export async function readData(
  device: Device,
  steps: Step[],
  { content, fields, wantsXml, path }: DeviceCall,
): Promise<unknown> {
  const selection = parseFields(fields);
  const found = await fetchAt(device, steps, content === 'config' ? 'config' : 'all');
  const last = steps.at(-1)?.schema;
  const parent =
    found && narrowed(found, last ? new Map([[last.name, selection]]) : selection, content === 'nonconfig');
  if (!parent && last) throw new DomainError('notFound', `The device has no data at ${path}`);
  const data = parent ?? emptyNode(device.schema.root);
  if (wantsXml) return last ? toXml(data) : `<data xmlns="${NETCONF_NAMESPACE}">${toXml(data)}</data>`;
  const json = toJson(data, 'rfc7951');
  return last ? { [`${last.module.name}:${last.name}`]: Object.values(json)[0] } : json;
}

/** Keys stay with whatever else of their entry does. */
function narrowed(node: DataNode, selection: Selection, stateOnly: boolean): DataNode | undefined {
  const wanted = (member: string): Selection | undefined =>
    selection.size === 0 ? selection : selection.get(bareName(member));
  const isKept = (member: string): boolean =>
    wanted(member) !== undefined && !(stateOnly && node.schema.children.get(member)?.config);
  const children = node.children.flatMap((child) => {
    const inner = wanted(child.schema.member);
    return (inner && narrowed(child, inner, stateOnly)) ?? [];
  });
  const isWhole = selection.size === 0 && !(stateOnly && node.schema.config);
  if (!isWhole && children.length === 0 && !Object.keys(node.leaves).some(isKept)) return undefined;
  const leaves = Object.entries(node.leaves).filter(
    ([member]) => isKept(member) || node.schema.keys.some((key) => key.member === member),
  );
  return { ...node, leaves: Object.fromEntries(leaves), children };
}
