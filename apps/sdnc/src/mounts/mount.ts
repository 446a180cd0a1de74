import { setTimeout as sleep } from 'node:timers/promises';
import { childOf, getData, NetconfSession, RpcError, type SchemaName } from '@trunkline/netconf';
import { log, messageOf, type Secrets, type UrlGuard } from '@trunkline/runtime';
import { connectSsh, SshRefusal } from '@trunkline/ssh';
import type { Schema } from '@trunkline/yang';
import type { Element, Findings, Status } from '../elements/element';
import type { StatusLog } from '../elements/status-log';
import type { KeyStore } from './key-store';
import type { DeviceSchema, ModuleStore } from './module-store';

export interface Device {
  session: NetconfSession;
  schema: Schema;
}

export interface MountServices {
  statuses: StatusLog;
  modules: ModuleStore;
  keys: KeyStore;
  secrets: Secrets;
  guard: UrlGuard;
}

const SYSTEM = 'urn:ietf:params:xml:ns:yang:ietf-system';
/** A session that ends sooner counts as a failure, so that a device that keeps dropping is not hammered. */
const STEADY_MS = 10_000;

/** Keeps one device connected for as long as this process holds its mount. */
export class Mount {
  device: Device | undefined;
  private session: NetconfSession | undefined;
  private readonly stopping = new AbortController();

  constructor(
    readonly element: Element & { holder: string },
    private readonly services: MountServices,
  ) {
    void this.keepConnected();
  }

  stop(): void {
    this.stopping.abort();
    this.session?.close('it was unmounted');
  }

  private isStopped(): boolean {
    return this.stopping.signal.aborted;
  }

  private async keepConnected(): Promise<void> {
    const {
      minBackoff = 2000,
      maxBackoff = 60_000,
      backoffMultiplier = 1.5,
      maxAttempts = 3,
    } = this.element.connection;
    if (this.element.status === 'Connected')
      await this.report('Connecting', 'another process has taken the mount over');
    for (let failures = 0; !this.isStopped();) {
      const started = Date.now();
      try {
        const reason = await this.serve();
        failures = Date.now() - started > STEADY_MS ? 0 : failures + 1;
        await this.report('Connecting', reason);
      } catch (error) {
        this.session?.close(messageOf(error));
        const isHopeless = ++failures >= (maxAttempts || Infinity) || error instanceof SshRefusal;
        await this.report(isHopeless ? 'UnableToConnect' : 'Connecting', messageOf(error));
      }
      this.device = undefined;
      // The jitter spreads devices that were lost together.
      const pause = Math.min(
        Math.max(minBackoff, 10) * Math.max(backoffMultiplier, 1) ** Math.min(failures, 100),
        Math.max(maxBackoff, minBackoff, 10),
      );
      await sleep(pause * (0.8 + Math.random() * 0.2), undefined, { signal: this.stopping.signal }).catch(
        () => undefined,
      );
    }
  }

  /** Resolves to why the session ended. */
  private async serve(): Promise<string> {
    const { statuses, modules, keys, secrets, guard } = this.services;
    const { connection, sealedPassword } = this.element;
    const {
      host,
      port,
      username: user,
      keyId,
      connectTimeout = 20_000,
      requestTimeout = 60_000,
      keepAlive = 120_000,
    } = connection;
    const secret = keyId ? await keys.get(keyId) : { password: secrets.decrypt(sealedPassword ?? '') };
    const pin = (seen: string): Promise<string | undefined> => statuses.pin(this.element, seen);
    const client = await connectSsh({ host, port, user, ...secret }, guard, {
      timeoutMs: connectTimeout,
      pin,
      keepAliveMs: keepAlive,
    });
    const session = (this.session = await NetconfSession.open(client, requestTimeout));
    if (this.isStopped()) session.close('it was unmounted');

    const found = await modules.schemaOf(session);
    const findings = await findingsOf(session, found);
    this.device = { session, schema: found.schema };
    const flaws = found.unusable.map(([{ name }, reason]) => `${name} is left out: ${reason}`);
    await statuses.report(this.element, 'Connected', flaws.join('; ') || undefined, findings);
    // SSH may be alive in front of a NETCONF server that hangs. An empty filter selects nothing.
    const probe = (): void =>
      void session
        .rpc('<get-config><source><running/></source><filter type="subtree"/></get-config>')
        .catch(() => undefined);
    const timer = keepAlive > 0 ? setInterval(probe, keepAlive) : undefined;
    return session.ended.finally(() => {
      clearInterval(timer);
      this.device = undefined;
    });
  }

  private async report(status: Status, reason: string): Promise<void> {
    if (this.isStopped()) return;
    await this.services.statuses
      .report(this.element, status, reason)
      .catch((error: unknown) =>
        log.warn({ node: this.element.id, reason: messageOf(error) }, 'a status could not be stored'),
      );
  }
}

/** As OpenDaylight writes a module among capabilities. */
const capabilityOf = ({ name, revision, namespace }: SchemaName): string =>
  `(${namespace}${revision && `?revision=${revision}`})${name}`;

async function findingsOf(
  session: NetconfSession,
  { modules, unusable, tag }: DeviceSchema,
): Promise<Findings> {
  const hasWebClient = modules.some(({ name }) => name === 'onap-system');
  const [system] = hasWebClient
    ? await getData(
        session,
        'all',
        `<system xmlns="${SYSTEM}"><web-ui xmlns="urn:onap:system"/></system>`,
      ).catch((error: unknown) => {
        if (error instanceof RpcError) return [];
        throw error;
      })
    : [];
  const webUri = childOf(system, 'web-ui')?.text.trim();
  return {
    modules,
    moduleSetTag: tag,
    capabilities: [
      ...session.capabilities.filter((each) => !/[?&]module=/.test(each)),
      ...modules.map(capabilityOf),
    ],
    unavailable: unusable.map(([module, reason]) => ({ capability: capabilityOf(module), reason })),
    // It becomes a link in a browser.
    webUri: /^https?:\/\//i.test(webUri ?? '') ? webUri : undefined,
  };
}
