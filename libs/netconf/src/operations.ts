import { escapeXml, type XmlElement } from '@trunkline/yang';
import { childOf, type NetconfSession, RpcError } from './session';

const MONITORING = 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring';

export interface SchemaName {
  name: string;
  revision: string;
  namespace: string;
}

/** `filter` is a subtree; without one, everything is read. */
export async function getData(
  session: NetconfSession,
  what: 'all' | 'config',
  filter = '',
): Promise<XmlElement[]> {
  const subtree = filter && `<filter type="subtree">${filter}</filter>`;
  const request =
    what === 'all'
      ? `<get>${subtree}</get>`
      : `<get-config><source><running/></source>${subtree}</get-config>`;
  return childOf(await session.rpc(request), 'data')?.children ?? [];
}

/** Under a lock, and through the candidate where the device has one. A failure leaves the candidate as running is. */
export function editConfig(
  session: NetconfSession,
  config: string,
  otherwise: 'merge' | 'none' = 'merge',
): Promise<void> {
  const viaCandidate = session.has('candidate');
  const stores = viaCandidate
    ? ['candidate', ...(session.has('writable-running') ? ['running'] : [])]
    : ['running'];
  const options = `<default-operation>${otherwise}</default-operation>${session.has('rollback-on-error') ? '<error-option>rollback-on-error</error-option>' : ''}`;
  return session.inTurn(async () => {
    const locked: string[] = [];
    try {
      for (const store of stores) {
        await session.rpc(`<lock><target><${store}/></target></lock>`);
        locked.unshift(store);
      }
      await session.rpc(
        `<edit-config><target><${stores[0] ?? ''}/></target>${options}<config>${config}</config></edit-config>`,
      );
      if (viaCandidate) await session.rpc('<commit/>');
    } catch (error) {
      if (locked.includes('candidate')) await session.rpc('<discard-changes/>').catch(() => undefined);
      throw error;
    } finally {
      // A lock that cannot be given back would shut everybody out. Ending the session frees it.
      for (const store of locked)
        await session
          .rpc(`<unlock><target><${store}/></target></unlock>`)
          .catch(() => session.close(`${store} could not be unlocked`));
    }
  });
}

/** The YANG modules and submodules that the device lists, or else those of its hello. */
export async function listSchemas(session: NetconfSession): Promise<SchemaName[]> {
  const announced = session.capabilities.flatMap((capability) => {
    const [namespace = '', query] = capability.split('?');
    const parameters = new URLSearchParams(query);
    const name = parameters.get('module');
    return name ? [{ name, namespace, revision: parameters.get('revision') ?? '' }] : [];
  });
  const [state] = await getData(
    session,
    'all',
    `<netconf-state xmlns="${MONITORING}"><schemas/></netconf-state>`,
  ).catch((error: unknown) => {
    if (error instanceof RpcError) return [];
    throw error;
  });
  const listed = (childOf(state, 'schemas')?.children ?? []).flatMap((schema) => {
    const [name = '', revision = '', namespace = '', format = ''] = [
      'identifier',
      'version',
      'namespace',
      'format',
    ].map((leaf) => childOf(schema, leaf)?.text.trim());
    return /(^|:)yang$/.test(format) ? [{ name, revision, namespace }] : [];
  });
  return [
    ...new Map([...announced, ...listed].map((each) => [`${each.name}@${each.revision}`, each])).values(),
  ];
}

export async function getSchema(
  session: NetconfSession,
  { name, revision }: Pick<SchemaName, 'name' | 'revision'>,
): Promise<string> {
  const version = revision && `<version>${escapeXml(revision)}</version>`;
  const reply = await session.rpc(
    `<get-schema xmlns="${MONITORING}"><identifier>${escapeXml(name)}</identifier>${version}<format>yang</format></get-schema>`,
  );
  return childOf(reply, 'data')?.text ?? '';
}
