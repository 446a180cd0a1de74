import { ChoiceField, IntegerField, InvalidInput, ObjectField, TextField } from '@trunkline/runtime';
import { UNKNOWN_DATA, type UnknownData } from '../payloads/contract';

const NEEDED = {
  basic: ['username', 'password'],
  bearer: ['token'],
  oauth2: ['tokenUrl', 'clientId', 'clientSecret'],
} as const;

export class Credentials {
  @ChoiceField(Object.keys(NEEDED), { required: true }) type!: keyof typeof NEEDED;
  @TextField() username?: string;
  @TextField() password?: string;
  @TextField({ maxLength: 16_000 }) token?: string;
  @TextField() tokenUrl?: string;
  @TextField() clientId?: string;
  @TextField() clientSecret?: string;
  @TextField() scope?: string;
}

export function checkCredentials(credentials: Credentials): void {
  const violations = NEEDED[credentials.type]
    .filter((name) => credentials[name] === undefined)
    .map((name) => ({ path: `credentials.${name}`, message: `is required for ${credentials.type}` }));
  if (/[^!-~]/.test(credentials.token ?? ''))
    violations.push({ path: 'credentials.token', message: 'must be printable ASCII without blanks' });
  if (violations.length > 0) throw new InvalidInput(violations);
}

export class TargetInput {
  @TextField({ required: true }) specification!: string;
  @TextField({ description: 'By default the one that was imported last' }) version?: string;
  @TextField({ required: true, description: "Up to and including the API's base path" }) url!: string;
  @ObjectField(Credentials) credentials?: Credentials;
  @IntegerField({ min: 1, description: 'For one call' }) timeoutMs?: number;
  @IntegerField({ min: 1, description: 'For an interaction, with its retries and its event' })
  deadlineMs?: number;
  @IntegerField() retries?: number;
  @IntegerField({ min: 1 }) retryBaseMs?: number;
  @IntegerField({ min: 1, description: 'Calls at once, per process' }) concurrency?: number;
  @ChoiceField(UNKNOWN_DATA, { description: 'In requests' }) unknownOutgoing?: UnknownData;
  @ChoiceField(UNKNOWN_DATA, { description: 'In replies and events' }) unknownIncoming?: UnknownData;
  @TextField({ description: 'A header by which the target recognises a repeat, such as Idempotency-Key' })
  idempotencyHeader?: string;
}

export const bindingOf = (input: TargetInput) => ({
  url: input.url.replace(/\/+$/, ''),
  timeoutMs: input.timeoutMs ?? 30_000,
  deadlineMs: input.deadlineMs ?? 3_600_000,
  retries: input.retries ?? 5,
  retryBaseMs: input.retryBaseMs ?? 1000,
  concurrency: input.concurrency ?? 16,
  unknownOutgoing: input.unknownOutgoing ?? 'refuse',
  unknownIncoming: input.unknownIncoming ?? 'keep',
  idempotencyHeader: input.idempotencyHeader,
});

export type Binding = ReturnType<typeof bindingOf>;
