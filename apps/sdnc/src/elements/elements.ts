import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database, type Sql, type Transaction } from '@trunkline/database';
import { DomainError, InvalidInput, Secrets } from '@trunkline/runtime';
import { type Connection, type Element, ELEMENT_COLUMNS } from './element';
import { StatusLog } from './status-log';

export const MOUNTS_CHANGED = 'sdnc.mounts';

/** What a caller gives. What it leaves out stays as it is. */
export interface ElementChange extends Partial<Connection> {
  password?: string;
  isRequired?: boolean;
  /** The fingerprint that the host must show. Empty text forgets the pinned one. */
  hostKey?: string;
}

const defined = <Fields extends object>(fields: Fields): Fields =>
  JSON.parse(JSON.stringify(fields)) as Fields;

/** An element is listed while it is mounted or required, and only then. */
@Injectable()
export class Elements {
  constructor(
    private readonly database: Database,
    private readonly log: StatusLog,
    private readonly secrets: Secrets,
  ) {}

  async find(id: string, sql: Sql = this.database): Promise<Element | undefined> {
    return (await sql.query<Element>(`SELECT ${ELEMENT_COLUMNS} FROM sdnc.element WHERE id = $1`, [id]))[0];
  }

  async mountedOne(id: string): Promise<Element> {
    const element = await this.find(id);
    if (!element?.mounted) throw new DomainError('notFound', `${id} is not mounted`);
    return element;
  }

  mounted(): Promise<Element[]> {
    return this.database.scan(
      `SELECT ${ELEMENT_COLUMNS} FROM sdnc.element WHERE mounted ORDER BY position`,
      [],
    );
  }

  /** Creates the element if need be. Resolves to whether it was not mounted before. */
  mount(id: string, change: ElementChange): Promise<boolean> {
    if (!/^[^\p{Cc}]{1,200}$/u.test(id))
      throw new InvalidInput([{ path: 'node-id', message: 'needs 1 to 200 printable characters' }]);
    return this.changing(id, (transaction, before) => {
      this.store(
        transaction,
        id,
        before,
        { ...change, isRequired: change.isRequired === true || before?.isRequired },
        true,
      );
      return !before?.mounted;
    });
  }

  update(id: string, change: ElementChange): Promise<void> {
    return this.changing(id, (transaction, before) => {
      if (!before) throw noElement(id);
      if (!before.mounted && change.isRequired === false) this.drop(transaction, before);
      else this.store(transaction, id, before, change, before.mounted);
    });
  }

  /** What is not mounted is unmounted already. */
  unmount(id: string): Promise<void> {
    return this.changing(id, (transaction, before) => {
      if (before?.isRequired === false) this.drop(transaction, before);
      else if (before?.mounted) {
        transaction.write(
          `UPDATE sdnc.element SET mounted = false, holder = NULL, status = 'Disconnected', reason = NULL, generation = nextval('sdnc.generations') WHERE id = $1`,
          [id],
        );
        this.log.announce(transaction, { nodeId: id, change: 'lost' });
        this.log.add(transaction, id, 'Unmounted');
      }
    });
  }

  remove(id: string): Promise<void> {
    return this.changing(id, (transaction, before) => {
      if (!before) throw noElement(id);
      this.drop(transaction, before);
    });
  }

  private changing<Result>(
    id: string,
    work: (transaction: Transaction, before: Element | undefined) => Result,
  ): Promise<Result> {
    return this.database.transaction(async (transaction) => {
      transaction.lock(`sdnc.element ${id}`);
      // The row before the log's lock, as a status report takes them.
      transaction.write('SELECT FROM sdnc.element WHERE id = $1 FOR UPDATE', [id]);
      const result = work(transaction, await this.find(id, transaction));
      transaction.notify(MOUNTS_CHANGED);
      return result;
    });
  }

  private drop(transaction: Transaction, { id, mounted }: Element): void {
    transaction.write('DELETE FROM sdnc.element WHERE id = $1', [id]);
    this.log.announce(transaction, { nodeId: id, change: 'removed' });
    if (mounted) this.log.add(transaction, id, 'Unmounted');
  }

  private store(
    transaction: Transaction,
    id: string,
    before: Element | undefined,
    change: ElementChange,
    mounted: boolean,
  ): void {
    const { password: given, isRequired = before?.isRequired ?? false, hostKey, ...rest } = change;
    const connection = defined({
      port: 830,
      ...before?.connection,
      ...defined(rest),
      ...(given && { keyId: undefined }),
    });
    const hasMoved =
      connection.host !== before?.connection.host || connection.port !== before?.connection.port;
    const stored = before?.sealedPassword ? this.secrets.decrypt(before.sealedPassword) : undefined;
    // A stored password goes to no other address than the one that it was given for.
    const password = connection.keyId ? undefined : given || (hasMoved ? undefined : stored);
    const lacking = Object.entries({
      host: connection.host,
      username: connection.username,
      password: password ?? connection.keyId,
    }).filter(([, value]) => !value);
    if (lacking.length > 0)
      throw new InvalidInput(lacking.map(([path]) => ({ path, message: 'is required' })));
    if (connection.port > 65_535)
      throw new InvalidInput([{ path: 'port', message: 'must be at most 65535' }]);

    const sealed = password && this.secrets.encrypt(password);
    transaction.write(
      `INSERT INTO sdnc.element (id, connection, sealed_password, is_required, mounted, generation, status, host_key)
       VALUES ($1, $2, $3, $4, $5, 0, 'Connecting', nullif($7, '')) ON CONFLICT (id) DO UPDATE SET
         connection = $2, sealed_password = $3, is_required = $4, mounted = $5,
         host_key = CASE WHEN $6 THEN excluded.host_key ELSE element.host_key END`,
      [
        id,
        JSON.stringify(connection),
        sealed,
        isRequired,
        mounted,
        hasMoved || hostKey !== undefined,
        hostKey,
      ],
    );
    const isSameLogin =
      (['username', 'keyId'] as const).every((key) => connection[key] === before?.connection[key]) &&
      password === stored &&
      !hasMoved;
    const isUnderWay = before?.status === 'Connecting' && isDeepStrictEqual(connection, before.connection);
    const isSame = isSameLogin && (before?.status === 'Connected' || isUnderWay);
    if (!mounted || (isSame && hostKey === undefined)) return;
    transaction.write(
      `UPDATE sdnc.element SET generation = nextval('sdnc.generations'), status = 'Connecting', reason = NULL WHERE id = $1`,
      [id],
    );
    if (before?.status === 'Connected') this.log.announce(transaction, { nodeId: id, change: 'lost' });
    if (!before?.mounted) this.log.add(transaction, id, 'Mounted');
    this.log.add(transaction, id, 'Connecting');
  }
}

const noElement = (id: string): DomainError =>
  new DomainError('notFound', `There is no network element ${id}`);
