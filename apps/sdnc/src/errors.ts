import { DomainError, type Problem } from '@trunkline/runtime';

const TAGS: Record<number, string> = {
  400: 'invalid-value',
  401: 'access-denied',
  403: 'access-denied',
  404: 'data-missing',
  413: 'too-big',
};

/** RFC 8040, section 7. What is not listed is the device's own failure. */
const STATUS_OF_TAG = new Map(
  Object.entries({
    400: 'invalid-value missing-attribute bad-attribute unknown-attribute missing-element bad-element unknown-element unknown-namespace malformed-message',
    403: 'access-denied',
    405: 'operation-not-supported',
    409: 'in-use lock-denied resource-denied data-exists data-missing',
    412: 'operation-failed',
    413: 'too-big',
  }).flatMap(([status, tags]) => tags.split(' ').map((tag) => [tag, Number(status)] as const)),
);

/** What a device answered, or why it could not be asked. */
export class DeviceError extends DomainError {
  constructor(
    readonly tag: string,
    message: string,
    private readonly code = STATUS_OF_TAG.get(tag) ?? 502,
  ) {
    super('conflict', message);
  }

  override get status(): number {
    return this.code;
  }
}

export function renderRestconfError({ status, message, error }: Problem): object {
  const tag = error instanceof DeviceError ? error.tag : (TAGS[status] ?? 'operation-failed');
  return { errors: { error: [{ 'error-type': 'application', 'error-tag': tag, 'error-message': message }] } };
}
