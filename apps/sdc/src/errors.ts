import { DomainError, type ErrorKind, type Problem } from '@trunkline/runtime';

/** A failure with one of SDC's message ids. Its `%1` stays in the text, as clients expect. */
export class SdcError extends DomainError {
  constructor(
    kind: ErrorKind,
    readonly messageId: string,
    text: string,
    readonly variables: string[] = [],
  ) {
    super(kind, text);
  }
}

export const assetNotFound = (kind: string, id: string): SdcError =>
  kind === 'services'
    ? new SdcError('notFound', 'SVC4503', "Error: Requested '%1' service was not found.", [id])
    : new SdcError('notFound', 'SVC4063', "Error: Requested '%1' resource was not found.", [id]);

export const restricted = (reason: string): SdcError =>
  new SdcError('forbidden', 'SVC4301', 'Error: Restricted operation. %1.', [reason]);

const MESSAGE_IDS: Record<number, string> = { 401: 'POL5002', 403: 'POL5003', 500: 'POL5000' };

export function renderSdcError({ error, status, message }: Problem): unknown {
  const { messageId, variables } =
    error instanceof SdcError ? error : { messageId: MESSAGE_IDS[status] ?? 'SVC4000', variables: [] };
  const kind = messageId.startsWith('POL') ? 'policyException' : 'serviceException';
  return { requestError: { [kind]: { messageId, text: message, variables } } };
}
