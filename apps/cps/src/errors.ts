import { STATUS_CODES } from 'node:http';
import { DomainError, type ErrorKind, type Problem } from '@trunkline/runtime';

/** A failure with one of upstream's headlines, which clients look for. Upstream answers 400 for what is missing. */
export class CpsError extends DomainError {
  constructor(
    kind: ErrorKind,
    readonly headline: string,
    details: string,
  ) {
    super(kind, details);
  }
}

/** A DMI plugin refused, or could not be reached. */
export class DmiError extends DomainError {
  constructor(
    message: string,
    readonly response: { 'http-code': number; body: string },
  ) {
    super('unavailable', message);
  }

  override get status(): number {
    return 502;
  }
}

export const invalid = (message: string): DomainError => new DomainError('invalid', message);

export const dataspaceNotFound = (name: string): CpsError =>
  new CpsError('invalid', 'Dataspace not found', `Dataspace with name ${name} does not exist.`);

export const anchorNotFound = (dataspace: string, name: string): CpsError =>
  new CpsError(
    'invalid',
    'Anchor not found',
    `Anchor with name ${name} does not exist in dataspace ${dataspace}.`,
  );

export const schemaSetNotFound = (dataspace: string, name: string): CpsError =>
  new CpsError(
    'invalid',
    'Schema Set not found.',
    `Schema Set with name ${name} was not found for dataspace ${dataspace}.`,
  );

export const nodeNotFound = (
  { dataspace, name }: { dataspace: string; name: string },
  xpath: string,
  kind: ErrorKind = 'invalid',
  hint = '',
): CpsError =>
  new CpsError(
    kind,
    'DataNode not found',
    `DataNode with xpath ${xpath} was not found for anchor ${name} and dataspace ${dataspace}.${hint && ` ${hint}`}`,
  );

export const alreadyDefined = (what: string): CpsError =>
  new CpsError('conflict', 'Already defined exception', `${what} already exists.`);

export function renderCpsError({ status, message, error, path }: Problem): object {
  if (error instanceof DmiError) return { message, 'dmi-response': error.response };
  const name = (STATUS_CODES[status] ?? '').toUpperCase().replaceAll(' ', '_');
  return {
    status: path.startsWith('/cps-temporal') ? String(status) : `${status} ${name}`,
    message: error instanceof CpsError ? error.headline : message,
    details: message,
  };
}
