import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import {
  asBoolean,
  asList,
  asRecord,
  asText,
  decodeText,
  DomainError,
  type Fields,
} from '@trunkline/runtime';
import { parseYaml } from '@trunkline/tosca';
import type { Permission } from '../settings';

/** The one context of a kubeconfig that is used. Nothing else of the file is kept. */
export interface Connection {
  context: string;
  namespace: string;
  cluster: Fields & { server: string };
  user: Fields;
}

const DATA = ['certificate-authority-data', 'client-certificate-data', 'client-key-data'];
const FILES = ['certificate-authority', 'client-certificate', 'client-key', 'tokenFile'];
const CLUSTER_FIELDS = [
  'tls-server-name',
  'proxy-url',
  'certificate-authority',
  'certificate-authority-data',
];
// prettier-ignore
const USER_FIELDS = [
  'client-certificate', 'client-certificate-data', 'client-key', 'client-key-data',
  'token', 'tokenFile', 'username', 'password', 'as',
];

const refusal = (problem: string): DomainError => new DomainError('invalid', `The kubeconfig ${problem}`);

const textsIn = (fields: Fields, names: string[]): Fields =>
  Object.fromEntries(names.flatMap((name) => (asText(fields[name]) ? [[name, asText(fields[name])]] : [])));

export function readKubeconfig(bytes: Buffer, contextName?: string): Connection {
  const config = asRecord(parseYaml(decodeText(bytes), 'The kubeconfig'));
  const contexts = asList(config.contexts).map((entry) => asText(asRecord(entry).name) ?? '');
  if (contexts.length === 0)
    throw refusal('has no contexts; "kubectl config view --raw" prints one that has');
  const name = contextName || asText(config['current-context']) || (contexts.length === 1 && contexts[0]);
  if (!name) throw refusal(`has no current-context to choose among ${contexts.join(', ')}`);
  const entry = (kind: string, wanted: unknown): Fields => {
    const found = asList(config[`${kind}s`])
      .map(asRecord)
      .find((each) => asText(each.name) === asText(wanted));
    if (!found) throw refusal(`has no ${kind} named ${asText(wanted) ?? '""'}`);
    return asRecord(found[kind]);
  };
  const context = entry('context', name);
  const cluster = entry('cluster', context.cluster);
  const user = context.user ? entry('user', context.user) : {};

  const server = URL.parse(asText(cluster.server)?.replace(/^(?![a-z]+:\/\/)/i, 'https://') ?? '');
  if (!server || !/^https?:$/.test(server.protocol) || server.username)
    throw refusal('needs a server that is an http or https URL without a user');
  if (user['auth-provider'])
    throw refusal('has an auth-provider, which is not supported; use a token or a client certificate');
  const connection = {
    context: name,
    namespace: asText(context.namespace) || 'default',
    cluster: {
      ...textsIn(cluster, CLUSTER_FIELDS),
      server: server.origin + server.pathname.replace(/\/$/, ''),
      'insecure-skip-tls-verify': asBoolean(cluster['insecure-skip-tls-verify']) ?? false,
    },
    user: { ...textsIn(user, USER_FIELDS), ...(user.exec ? { exec: asRecord(user.exec) } : {}) },
  };
  checkCredentials({ ...connection.cluster, ...connection.user });
  return connection;
}

function checkCredentials(fields: Fields): void {
  if (
    fields.token === 'REDACTED' ||
    DATA.some((name) => /^(REDACTED|DATA\+OMITTED)$/.test(String(fields[name])))
  )
    throw refusal('has its secrets left out; print it with "kubectl config view --raw"');
  for (const name of DATA) {
    const data = asText(fields[name]);
    if (data && !Buffer.from(data, 'base64').includes('-----BEGIN '))
      throw refusal(`has a ${name} that is not a PEM file in base64`);
  }
}

/** A kubeconfig can make this server run a program or read one of its files, which only its operator may allow. */
export function checkPermitted({ cluster, user }: Connection, allowed: Permission[]): void {
  if (user.exec && !allowed.includes('exec'))
    throw refusal('would run a program (exec). Use a token, or add exec to TRUNKLINE_KUBECONFIG_ALLOW');
  const file = FILES.find((name) => name in cluster || name in user);
  if (file && !allowed.includes('files')) {
    throw refusal(
      `would read a file on the server (${file}). Embed it with "kubectl config view --raw --flatten", or add files to TRUNKLINE_KUBECONFIG_ALLOW`,
    );
  }
}

/** Replaces the files that a kubeconfig names by their content. Their paths are relative to `folder`. */
export async function embedFiles(connection: Connection, folder: string): Promise<Connection> {
  const embedded = async <Part extends Fields>(part: Part): Promise<Part> => {
    const entries = Object.entries(part).map(async ([name, value]): Promise<[string, unknown]> => {
      if (!FILES.includes(name)) return [name, value];
      const content = await readFile(resolve(folder, String(value)));
      return name === 'tokenFile'
        ? ['token', decodeText(content).trim()]
        : [`${name}-data`, content.toString('base64')];
    });
    return Object.fromEntries(await Promise.all(entries)) as Part;
  };
  return {
    ...connection,
    cluster: await embedded(connection.cluster),
    user: await embedded(connection.user),
  };
}

/** JSON, which every reader of kubeconfigs takes. */
export function writeKubeconfig({ context: name, namespace, cluster, user }: Connection): string {
  return JSON.stringify({
    apiVersion: 'v1',
    kind: 'Config',
    'current-context': name,
    contexts: [{ name, context: { cluster: name, user: name, namespace } }],
    clusters: [{ name, cluster }],
    users: [{ name, user }],
  });
}
