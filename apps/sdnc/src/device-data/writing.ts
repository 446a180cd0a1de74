import { editConfig } from '@trunkline/netconf';
import { asList, asText, DomainError, own } from '@trunkline/runtime';
import {
  type DataNode,
  emptyNode,
  isObject,
  type Json,
  NETCONF_NAMESPACE,
  parseExactJson,
  parseXml,
  readJson,
  readXml,
  type SchemaNode,
  toXml,
} from '@trunkline/yang';
import type { Device } from '../mounts/mount';
import { isAt, nestedIn, parseDataPath, type Step } from './data-path';
import type { DeviceAnswer, DeviceCall } from './device-call';
import { fetchAt } from './reading';

type Body = (parent: SchemaNode) => DataNode;

const PATCH_OPERATIONS = ['create', 'merge', 'replace', 'delete', 'remove'];

const invalid = (message: string): DomainError => new DomainError('invalid', message);

const marked = (xml: string, operation: string): string =>
  xml.replace(/^<[^\s>/]+/, `$& xmlns:nc="${NETCONF_NAMESPACE}" nc:operation="${operation}"`);

/** Each leaf and child as an element of its own. */
function elementsOf({ schema, leaves, children }: DataNode): string[] {
  const empty = emptyNode(schema);
  const single = Object.entries(leaves).flatMap(([member, value]) =>
    (schema.children.get(member)?.kind === 'leaf-list' && Array.isArray(value)
      ? value.map((item) => [item])
      : [value]
    ).map((each) => toXml({ ...empty, leaves: { [member]: each } })),
  );
  return [...single, ...children.map((child) => toXml({ ...empty, children: [child] }))];
}

/** The XML of an edit of the very node that the path names. */
function editOf(root: SchemaNode, steps: Step[], operation: string, body: Body): string {
  const last = steps.at(-1);
  const above = steps.slice(0, -1);
  if (!last) throw invalid('The path must name a node; the whole datastore can only be merged into');
  if (!last.schema.config) throw invalid(`${last.schema.name} is not configuration`);
  if (!last.keys && ['list', 'leaf-list'].includes(last.schema.kind))
    throw invalid(`The path must name one entry of ${last.schema.name}`);
  if (operation === 'delete' || operation === 'remove')
    return nestedIn(above, marked(nestedIn([last], ''), operation));

  const content = body(above.at(-1)?.schema ?? root);
  const [only, other] = elementsOf(content);
  const isThatNode =
    content.children.some((child) => isAt(last, child)) ||
    own(content.leaves, last.schema.member) !== undefined;
  if (!only || other || !isThatNode)
    throw invalid(`The body must hold just ${last.schema.name}, with the keys of the path`);
  return nestedIn(above, marked(only, operation));
}

export async function writeData(
  device: Device,
  steps: Step[],
  { method, text = '' }: DeviceCall,
): Promise<DeviceAnswer> {
  const {
    session,
    schema: { root },
  } = device;
  const target = steps.at(-1)?.schema ?? root;
  const isXml = text.trimStart().startsWith('<');
  const json = isXml || method === 'DELETE' ? null : parseExactJson(text);
  const body: Body = (parent) => (isXml ? readXml(parent, parseXml(text)) : readJson(parent, json));
  const patch =
    method === 'PATCH' && isObject(json)
      ? (json['ietf-yang-patch:yang-patch'] ?? json['ietf-restconf:yang-patch'])
      : undefined;

  if (patch !== undefined && isObject(patch)) {
    await editConfig(
      session,
      asList(patch.edit)
        .map((edit) => patchEditOf(root, steps, edit as Json))
        .join(''),
    );
    return {
      status: 200,
      body: { 'ietf-yang-patch:yang-patch-status': { 'patch-id': patch['patch-id'], ok: [null] } },
    };
  }
  if (method === 'POST' || (method === 'PATCH' && steps.length === 0)) {
    const elements = target.isInterior || target === root ? elementsOf(body(target)) : [];
    if (elements.length === 0)
      throw invalid('The body must hold the children to create, and the path name their parent');
    await editConfig(
      session,
      nestedIn(steps, elements.map((each) => marked(each, method === 'POST' ? 'create' : 'merge')).join('')),
    );
    return { status: method === 'POST' ? 201 : 204 };
  }
  const edit = editOf(
    root,
    steps,
    method === 'PUT' ? 'replace' : method === 'PATCH' ? 'merge' : 'delete',
    body,
  );
  const existed = method === 'DELETE' || (await fetchAt(device, steps, 'config')) !== undefined;
  const isImplicit = target.kind === 'container' && !target.presence;
  if (method === 'PATCH' && !existed && !isImplicit)
    throw new DomainError('notFound', `There is no such ${target.name} to patch`);
  // A delete must not create the entries above what it names.
  await editConfig(session, edit, method === 'DELETE' ? 'none' : 'merge');
  return { status: method === 'PUT' && !existed ? 201 : 204 };
}

/** One edit of RFC 8072. Its target is relative to the path. */
function patchEditOf(root: SchemaNode, steps: Step[], edit: Json): string {
  const { operation, target, value = null } = isObject(edit) ? edit : {};
  if (typeof operation !== 'string' || !PATCH_OPERATIONS.includes(operation))
    throw invalid(`The operation of an edit must be one of ${PATCH_OPERATIONS.join(', ')}`);
  const below = parseDataPath(steps.at(-1)?.schema ?? root, asText(target) ?? '');
  return editOf(root, [...steps, ...below], operation, (parent) => readJson(parent, value));
}
