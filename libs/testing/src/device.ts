import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import ssh2, { type Connection, type ServerChannel } from 'ssh2';

const END = ']]>]]>';
const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const MONITORING = 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring';
const PASSWORD = 'p&ss<word>';

export const RADIO =
  'module radio { namespace "urn:radio"; prefix r; container radio { leaf power { type uint8; } } }';

export interface DeviceBehaviour {
  /** Texts by name. The namespace is `urn:` and the name. */
  modules: Record<string, string>;
  /** The answer to every read. */
  data: string;
  fault?: 'hang' | 'drop';
}

function answer({ modules, data }: DeviceBehaviour, request: string): string {
  if (request.includes('<get-schema')) {
    const text = modules[/<identifier>(.*?)</.exec(request)?.[1] ?? ''] ?? '';
    return `<data xmlns="${MONITORING}"><![CDATA[${text}]]></data>`;
  }
  if (!request.includes('netconf-state')) return `<data>${data}</data>`;
  const schemas = Object.keys(modules).map(
    (name) =>
      `<schema><identifier>${name}</identifier><version/><format>yang</format><namespace>urn:${name}</namespace></schema>`,
  );
  return `<data><netconf-state xmlns="${MONITORING}"><schemas>${schemas.join('')}</schemas></netconf-state></data>`;
}

function speak(behaviour: DeviceBehaviour, channel: ServerChannel): void {
  const base = '<capability>urn:ietf:params:netconf:base:1.0</capability>';
  channel.write(`<hello xmlns="${BASE}"><capabilities>${base}</capabilities></hello>${END}`);
  let rest = '';
  channel.on('data', (bytes: Buffer) => {
    const requests = (rest + bytes.toString()).split(END);
    rest = requests.pop() ?? '';
    for (const request of requests) {
      const id = /message-id="(\d+)"/.exec(request)?.[1];
      if (!id || behaviour.fault === 'hang') continue;
      const reply = `<rpc-reply xmlns="${BASE}" message-id="${id}">${answer(behaviour, request)}</rpc-reply>${END}`;
      if (behaviour.fault === 'drop') channel.end(reply.slice(0, reply.length / 2));
      else channel.write(reply);
    }
  });
}

/** A stand-in for what netconfd cannot show: a password, NETCONF 1.0 only, and faults on demand. */
export async function startDevice(given: Partial<DeviceBehaviour> = {}, port = 0) {
  const behaviour: DeviceBehaviour = {
    modules: { radio: RADIO },
    data: '<radio xmlns="urn:radio"><power>7</power></radio>',
    ...given,
  };
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const clients = new Set<Connection>();
  const server = new ssh2.Server(
    { hostKeys: [privateKey.export({ type: 'sec1', format: 'pem' })] },
    (client) => {
      clients.add(client);
      client
        .on('close', () => clients.delete(client))
        .on('error', () => clients.delete(client))
        .on('authentication', (context) =>
          context.method === 'password' && context.password === PASSWORD
            ? context.accept()
            : context.reject(['password']),
        )
        .on('session', (accept) => accept().on('subsystem', (open) => speak(behaviour, open())));
    },
  );
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return Object.assign(behaviour, {
    login: {
      host: '127.0.0.1',
      port: (server.address() as AddressInfo).port,
      username: 'admin',
      password: PASSWORD,
    },
    sessions: () => clients.size,
    close(): void {
      server.close();
      for (const client of clients) client.end();
    },
  });
}
