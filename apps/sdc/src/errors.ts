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

const MESSAGE_IDS: Record<number, string> = { 401: 'POL5002', 403: 'POL5003', 500: 'POL5000' };

export function renderSdcError({ error, status, message }: Problem): unknown {
  const { messageId, variables } =
    error instanceof SdcError ? error : { messageId: MESSAGE_IDS[status] ?? 'SVC4000', variables: [] };
  const kind = messageId.startsWith('POL') ? 'policyException' : 'serviceException';
  return { requestError: { [kind]: { messageId, text: message, variables } } };
}
