import { messageOf } from '@trunkline/runtime';
import { NETCONF_NAMESPACE, parseXml, type XmlElement } from '@trunkline/yang';
import type { Client, ClientChannel } from 'ssh2';
import { Framing } from './framing';

const BASES = ['1.0', '1.1'].map((version) => `urn:ietf:params:netconf:base:${version}`);
const HELLO = `<?xml version="1.0" encoding="UTF-8"?><hello xmlns="${NETCONF_NAMESPACE}"><capabilities>${BASES.map((base) => `<capability>${base}</capability>`).join('')}</capabilities></hello>`;

export const childOf = (element: XmlElement | undefined, ...path: string[]): XmlElement | undefined =>
  path.reduce((parent, name) => parent?.children.find((child) => child.name === name), element);

/** The device understood, and said no. The session goes on. */
export class RpcError extends Error {
  readonly tag: string;

  constructor(error: XmlElement) {
    const [tag = '', message, path] = ['error-tag', 'error-message', 'error-path'].map((name) =>
      childOf(error, name)?.text.trim(),
    );
    super([message || tag, path && `at ${path}`].filter(Boolean).join(' '));
    this.tag = tag;
  }
}

interface Pending {
  resolve(reply: XmlElement): void;
  reject(error: Error): void;
}

/** One NETCONF session. A device that does not answer in time, or sends what cannot be read, loses it. */
export class NetconfSession {
  capabilities: string[] = [];
  /** Resolves to the reason. */
  readonly ended: Promise<string>;
  private readonly ending = Promise.withResolvers<string>();
  private readonly framing = new Framing();
  private readonly pending = new Map<string, Pending>();
  private channel: ClientChannel | undefined;
  private reason: string | undefined;
  private lastId = 0;
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly client: Client,
    private readonly timeoutMs: number,
  ) {
    this.ended = this.ending.promise;
    client
      .on('error', (error) => this.close(error.message))
      .on('close', () => this.close('the connection was lost'));
  }

  /** Takes the connection over. `timeoutMs` is for each answer. */
  static async open(client: Client, timeoutMs: number): Promise<NetconfSession> {
    const session = new NetconfSession(client, timeoutMs);
    const hello = session.expect('hello');
    client.subsys('netconf', (error, channel) => {
      if (error) session.close(`it has no NETCONF subsystem: ${error.message}`);
      else session.attach(channel);
    });
    await hello;
    return session;
  }

  /** Such as `candidate` or `writable-running`. */
  has(capability: string): boolean {
    return this.capabilities.some((each) =>
      each.startsWith(`urn:ietf:params:netconf:capability:${capability}:`),
    );
  }

  async rpc(operation: string): Promise<XmlElement> {
    const id = String(++this.lastId);
    const answered = this.expect(id);
    if (this.reason === undefined)
      this.channel?.write(
        this.framing.frame(`<rpc xmlns="${NETCONF_NAMESPACE}" message-id="${id}">${operation}</rpc>`),
      );
    const reply = await answered;
    const error = reply.children.find(
      (each) => each.name === 'rpc-error' && childOf(each, 'error-severity')?.text.trim() !== 'warning',
    );
    if (error) throw new RpcError(error);
    return reply;
  }

  /** A lock belongs to the session, so it does not keep the session's own edits apart. This does. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return result;
  }

  close(reason: string): void {
    if (this.reason !== undefined) return;
    this.reason = reason;
    for (const pending of this.pending.values()) pending.reject(new Error(reason));
    this.client.destroy();
    this.ending.resolve(reason);
  }

  private attach(channel: ClientChannel): void {
    this.channel = channel;
    channel.stderr.resume();
    channel.on('close', () => this.close('the device ended the session'));
    channel.on('data', (bytes: Buffer) => {
      try {
        this.framing.push(bytes);
        for (let message; (message = this.framing.next()) !== undefined;) this.receive(message);
      } catch (error) {
        this.close(`the device sent what is not NETCONF: ${messageOf(error)}`);
      }
    });
    channel.write(this.framing.frame(HELLO));
  }

  private receive(message: string): void {
    const [element] = parseXml(message);
    if (element?.name === 'hello') {
      this.capabilities = childOf(element, 'capabilities')?.children.map(({ text }) => text.trim()) ?? [];
      if (!BASES.some((base) => this.capabilities.includes(base)))
        throw new Error('its hello has no base version');
      this.framing.isChunked = this.capabilities.includes(BASES[1] ?? '');
      this.pending.get('hello')?.resolve(element);
    } else if (element?.name === 'rpc-reply') {
      // Replies come in order, and one to a request that could not be parsed has no id.
      const id =
        element.attributes.find(({ name }) => name === 'message-id')?.value ??
        this.pending.keys().next().value;
      this.pending.get(id ?? '')?.resolve(element);
    }
  }

  private async expect(id: string): Promise<XmlElement> {
    if (this.reason !== undefined) throw new Error(this.reason);
    const timer = setTimeout(
      () => this.close(`the device did not answer within ${this.timeoutMs} ms`),
      this.timeoutMs,
    );
    try {
      return await new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
    } finally {
      clearTimeout(timer);
      this.pending.delete(id);
    }
  }
}
