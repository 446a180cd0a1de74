import { STATUS_CODES } from 'node:http';
import { DomainError, type ErrorKind, type Problem } from '@trunkline/runtime';

/** A failure with the name of the exception that Heat raises for it. */
export class HeatError extends DomainError {
  constructor(
    kind: ErrorKind,
    readonly type: string,
    message: string,
  ) {
    super(kind, message);
  }
}

export function renderSandboxError({ error, status: code, message, path }: Problem): unknown {
  const title = STATUS_CODES[code];
  if (!path.startsWith('/sandbox/heat')) return { error: { code, title, message } };
  const type = error instanceof HeatError ? error.type : 'HTTPException';
  return { code, title, explanation: message, error: { type, message, traceback: null } };
}
