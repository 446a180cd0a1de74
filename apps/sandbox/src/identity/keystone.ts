import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DEFAULT_REGION } from '@trunkline/contracts';
import { asRecord, asText, DomainError, sameSecret, Secrets } from '@trunkline/runtime';

export const USER = 'sandbox';
const TOKEN_LIFE_MS = 3_600_000;

/** Keystone's password login. Tokens are signed instead of stored, so they outlive a restart. */
@Injectable()
export class Keystone {
  constructor(private readonly secrets: Secrets) {}

  /** Nobody types it: the sandbox hands it to the inventory itself. */
  get password(): string {
    return this.sign('sandbox password');
  }

  /** Any project exists, so that a tenant added to the region in A&AI just works. */
  login(body: unknown, origin: string): { token: string; body: object } {
    const auth = asRecord(asRecord(body).auth);
    const user = asRecord(asRecord(asRecord(auth.identity).password).user);
    if (user.name !== USER || !sameSecret(asText(user.password) ?? '', this.password))
      throw unauthenticated();
    const scope = asRecord(asRecord(auth.scope).project);
    const project = asText(scope.id ?? scope.name);
    if (!project) throw new DomainError('invalid', 'auth.scope.project is required');

    const expires = Date.now() + TOKEN_LIFE_MS;
    const domain = { id: 'default', name: 'Default' };
    const url = `${origin}/sandbox/heat/v1/${encodeURIComponent(project)}`;
    const endpoints = [
      { id: 'heat', interface: 'public', region: DEFAULT_REGION, region_id: DEFAULT_REGION, url },
    ];
    return {
      token: `${expires}.${this.sign(`${expires} ${project}`)}`,
      body: {
        token: {
          methods: ['password'],
          issued_at: new Date().toISOString(),
          expires_at: new Date(expires).toISOString(),
          user: { id: USER, name: USER, domain },
          project: { id: project, name: project, domain },
          catalog: [{ id: 'heat', type: 'orchestration', name: 'heat', endpoints }],
        },
      },
    };
  }

  verify(token: unknown, project: string): void {
    const [expires = '', signature = ''] = asText(token)?.split('.') ?? [];
    if (!(Number(expires) > Date.now()) || !sameSecret(signature, this.sign(`${expires} ${project}`)))
      throw unauthenticated();
  }

  private sign(text: string): string {
    return createHmac('sha256', this.secrets.serviceCredential).update(text).digest('base64url');
  }
}

const unauthenticated = (): DomainError =>
  new DomainError('unauthenticated', 'The credentials or the token are not valid');
