import { hash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { DomainError } from '../errors';
import { isLoopbackHost } from '../network/addresses';
import { sameSecret } from './secrets';
import { type Role, type User, verifyPassword } from './users';

/** Carries the credential between apps, apart from Authorization, which may be meant for a real ONAP peer. */
export const SERVICE_HEADER = 'x-trunkline-service';

/** The role that a route needs. `anyone` is for routes that reveal nothing or check credentials themselves. */
export type Access = Role | 'anyone';

export interface Caller {
  name: string;
  roles: readonly Role[];
  /** Another Trunkline app. */
  isService: boolean;
}

const SERVICE: Caller = { name: 'trunkline', roles: ['admin'], isService: true };
const LOCAL: Caller = { name: 'local', roles: ['admin'], isService: false };
const ANONYMOUS: Caller = { name: 'anonymous', roles: [], isService: false };

/** Decides who is calling and whether they may. */
export class Gatekeeper {
  /** Digests of headers that were verified, because scrypt is too slow to run on every request. */
  private readonly verified = new Map<string, Caller>();

  constructor(
    private readonly users: User[],
    private readonly serviceCredential: string,
  ) {}

  async admit(headers: IncomingHttpHeaders, access: Access): Promise<Caller> {
    const credential = headers[SERVICE_HEADER];
    if (typeof credential === 'string' && sameSecret(credential, this.serviceCredential)) return SERVICE;
    refuseForeignOrigin(headers);
    if (this.users.length === 0) {
      refuseForeignHost(headers);
      return LOCAL;
    }
    if (access === 'anyone') return ANONYMOUS;

    const caller = await this.authenticate(headers.authorization ?? '');
    if (access !== 'reader' && !caller.roles.includes(access) && !caller.roles.includes('admin')) {
      throw new DomainError('forbidden', `User ${caller.name} needs the role ${access} for this`);
    }
    return caller;
  }

  private async authenticate(authorization: string): Promise<Caller> {
    const encoded = /^basic\s+(\S+)$/i.exec(authorization)?.[1];
    if (!encoded) throw new DomainError('unauthenticated', 'This needs HTTP Basic credentials');
    const decoded = Buffer.from(encoded, 'base64').toString();
    const digest = hash('sha256', decoded);
    const known = this.verified.get(digest);
    if (known) return known;

    const [name, ...password] = decoded.split(':');
    const user = this.users.find((candidate) => candidate.name === name);
    if (!(await verifyPassword(password.join(':'), user)) || !user) {
      throw new DomainError('unauthenticated', 'The user name or the password is wrong');
    }
    const caller = { name: user.name, roles: user.roles, isService: false };
    this.verified.set(digest, caller);
    return caller;
  }
}

/** A web page elsewhere must not act through the browser of someone who can reach this server. */
function refuseForeignOrigin({ origin, host }: IncomingHttpHeaders): void {
  if (origin !== undefined && URL.parse(origin)?.host !== host?.toLowerCase()) {
    throw new DomainError('forbidden', `Requests from the origin ${origin} are refused`);
  }
}

/** Stops DNS rebinding: a foreign name that resolves to loopback still arrives under its own name. */
function refuseForeignHost({ host }: IncomingHttpHeaders): void {
  if (!isLoopbackHost(URL.parse(`http://${host ?? ''}`)?.hostname ?? '')) {
    throw new DomainError(
      'forbidden',
      `The Host "${host ?? ''}" is refused: without TRUNKLINE_USERS only loopback names are served`,
    );
  }
}
