import {
  asBoolean,
  asList,
  asNumber,
  asRecord,
  asText,
  decodeText,
  DomainError,
  type Fields,
  InvalidInput,
  isRecord,
  parseJson,
} from '@trunkline/runtime';
import { freeContent, freeXml, type Json, parseXml } from '@trunkline/yang';
import type { Element } from '../elements/element';
import type { ElementChange } from '../elements/elements';
import { bareName } from './fields';

// A mount point as OpenDaylight's topology has it: in today's form, with a container netconf-node, or in the older flat one.

const PREFIX = 'netconf-node-topology:';
const STATUSES: Record<string, string> = { Connected: 'connected', UnableToConnect: 'unable-to-connect' };

const unprefixed = (value: unknown): Fields =>
  Object.fromEntries(Object.entries(asRecord(value)).map(([name, child]) => [bareName(name), child]));

export function readNode(id: string, bytes: Buffer): ElementChange {
  const text = decodeText(bytes).trim();
  const [root] = text.startsWith('<') ? parseXml(text) : [];
  const outer = unprefixed(root ? freeContent(root) : asList(unprefixed(parseJson(text)).node)[0]);
  const node = { ...outer, ...unprefixed(outer['netconf-node']) };
  if ((asText(node['node-id'])?.trim() ?? id) !== id)
    throw new InvalidInput([{ path: 'node-id', message: `must be ${id}, as in the URL` }]);
  if (asBoolean(node['tcp-only']) || asText(unprefixed(node.protocol).name)?.trim() === 'TLS')
    throw new DomainError('invalid', 'Devices are reached over SSH only, with a password or a key');

  const login = {
    ...node,
    ...unprefixed(node['login-password-unencrypted'] ?? node['login-password'] ?? node['key-based']),
  };
  const number = (name: string, scale = 1): number | undefined => {
    if (node[name] === undefined) return undefined;
    const value = (asNumber(node[name]) ?? -1) * scale;
    if (
      value < 0 ||
      value >= 2 ** 31 ||
      (name !== 'backoff-multiplier' && name !== 'sleep-factor' && !Number.isInteger(value))
    )
      throw new InvalidInput([{ path: name, message: 'must be a whole number, from 0' }]);
    return value;
  };
  return {
    host: asText(node.host)?.trim(),
    port: number('port'),
    username: asText(login.username),
    password: asText(login.password),
    keyId: asText(login['key-id']),
    hostKey: asText(node['host-key']),
    connectTimeout: number('connection-timeout-millis') || undefined,
    requestTimeout: number('default-request-timeout-millis') || undefined,
    keepAlive: number('keepalive-delay', 1000),
    maxAttempts: number('max-connection-attempts'),
    minBackoff: number('min-backoff-millis') ?? number('between-attempts-timeout-millis'),
    maxBackoff: number('max-backoff-millis'),
    backoffMultiplier: number('backoff-multiplier') ?? number('sleep-factor'),
  };
}

/** Both forms at once, since clients of both exist. */
export function writeNode({ id, connection, status, reason, findings }: Element, content = 'all'): Fields {
  const { host, port, username, keyId } = connection;
  const { capabilities = [], unavailable = [] } = status === 'Connected' ? findings : {};
  const login = keyId
    ? { 'key-based': { username, 'key-id': keyId } }
    : { 'login-password-unencrypted': { username } };
  const state = {
    'connection-status': STATUSES[status] ?? 'connecting',
    'connected-message': reason ?? undefined,
    'available-capabilities': { 'available-capability': capabilities.map((capability) => ({ capability })) },
    'unavailable-capabilities': {
      'unavailable-capability': unavailable.map(({ capability }) => ({
        capability,
        'failure-reason': 'unable-to-resolve',
      })),
    },
  };
  const fields = { host, port, ...(content !== 'nonconfig' && login), ...(content !== 'config' && state) };
  return {
    'node-id': id,
    [`${PREFIX}netconf-node`]: fields,
    ...Object.fromEntries(Object.entries(fields).map(([name, value]) => [PREFIX + name, value])),
  };
}

export function topologyXml(name: 'node' | 'topology', content: unknown): string {
  const element = (tag: string, value: unknown): string => {
    const declaration = tag.startsWith(PREFIX) ? ' xmlns="urn:opendaylight:netconf-node-topology"' : '';
    return `<${bareName(tag)}${declaration}>${inner(value)}</${bareName(tag)}>`;
  };
  const inner = (value: unknown): string =>
    isRecord(value)
      ? Object.entries(value)
          .flatMap(([tag, child]) => asList(child).map((item) => element(tag, item)))
          .join('')
      : freeXml(value as Json);
  return `<${name} xmlns="urn:TBD:params:xml:ns:yang:network-topology">${inner(content)}</${name}>`;
}
