import { STATUS_CODES } from 'node:http';
import { PeerError } from '@trunkline/clients';
import { type Problem, UnreadableInput } from '@trunkline/runtime';

export function renderNbiError({ error, status, message, path }: Problem): unknown {
  if (path.startsWith('/tmf-api'))
    return { code: String(status), reason: STATUS_CODES[status], message, status: String(status) };
  const unreadable = error instanceof UnreadableInput;
  const lead = unreadable
    ? 'Request data is invalid! '
    : error instanceof PeerError && status === 503
      ? 'Unable to reach ONAP services. '
      : '';
  return {
    code: unreadable ? 'BAD_REQUEST' : String(status),
    message: STATUS_CODES[status],
    description: lead + message,
    infoURL: '',
  };
}
