import { DomainError, type Problem } from '@trunkline/runtime';

type ErrorRow = [status: number, category: string, messageNumber: keyof typeof MESSAGES, summary: string];

// Clients match on these numbers and phrases, so they are A&AI's own.
const MESSAGES = {
  3000: 'Invalid input performing %1 on %2',
  3001: 'Resource not found for %1 using id %2',
  3002: 'Error writing output performing %1 on %2',
  3003: 'Failed to make edge to missing target node performing %1 on %2',
  3007: 'This version of the API is retired',
  3008: 'URI is not encoded in UTF-8',
  3016: 'Request uri is not valid, please check the version',
  3100: 'Unsupported operation %1',
  3300: 'Unauthorized',
};

const ERRORS = {
  3000: [400, '5.2', 3000, 'Invalid input'],
  3001: [404, '5.6', 3001, 'Resource not found'],
  3007: [410, '5.6', 3007, 'This version of the API is retired'],
  3008: [400, '5.6', 3008, 'URI is not encoded in UTF-8'],
  3009: [400, '5.6', 3002, 'Malformed URL'],
  3016: [400, '5.6', 3016, 'Request uri is not valid, please check the version'],
  3100: [405, '5.1', 3100, 'Unsupported operation'],
  3300: [403, '5.1', 3300, 'Unauthorized'],
  3303: [403, '5.1', 3300, 'Too many objects would be returned by this request'],
  4000: [500, '5.4', 3002, 'Internal Error'],
  4009: [400, '4.0', 3000, 'Invalid X-FromAppId in header'],
  4010: [400, '4.0', 3000, 'Invalid X-TransactionId in header'],
  4016: [400, '4.0', 3000, 'The depth parameter must be a number or the string "all"'],
  6107: [400, '5.4', 3000, 'No edge rule'],
  6110: [400, '5.4', 3100, 'Node cannot be deleted'],
  6114: [404, '5.4', 3001, 'Node Not Found'],
  6115: [400, '5.4', 3000, 'Unrecognized NodeType'],
  6117: [400, '5.4', 3000, 'Uniqueness constraint violated'],
  6120: [400, '5.4', 3000, 'Bad Parameter Passed'],
  6129: [404, '5.4', 3003, 'Error making edge to target node'],
  6130: [412, '5.4', 3000, 'Precondition Required'],
  6131: [412, '5.4', 3000, 'Precondition Failed'],
  6135: [412, '5.4', 3000, 'Resource version specified on create'],
  6140: [400, '5.4', 3000, 'Edge multiplicity violated'],
  6145: [400, '5.4', 3000, 'Cannot create a nested/containment edge via relationship'],
  6147: [400, '5.4', 3000, 'Payload Limit Reached, reduce payload'],
  6148: [400, '5.4', 3000, 'More than one node found'],
  6149: [404, '5.4', 3000, 'No relationship was found'],
  9109: [403, '5.0', 3300, 'User is not allowed to perform implicit delete'],
} satisfies Record<number, ErrorRow>;

type Code = keyof typeof ERRORS;

export class AaiError extends DomainError {
  constructor(
    readonly code: Code,
    readonly detail: string,
  ) {
    super('invalid', `${ERRORS[code][3]}:${detail}`);
  }

  override get status(): number {
    return ERRORS[this.code][0];
  }

  get reference(): string {
    return referenceOf(this.code);
  }
}

const referenceOf = (code: Code): string => `ERR.${ERRORS[code][1]}.${code}`;

export function renderAaiError({ error, status, message, method, path }: Problem): unknown {
  const general =
    status >= 500 ? 4000 : status === 404 ? 3001 : status === 401 || status === 403 ? 3300 : 3000;
  const code = error instanceof AaiError ? error.code : general;
  const [, category, number] = ERRORS[code];
  const isPolicy = category === '5.1';
  const exception = {
    messageId: `${isPolicy ? 'POL' : 'SVC'}${number}`,
    text: `${MESSAGES[number]} (msg=%3) (ec=%4)`,
    variables: [method, path.replace(/^\/aai\/[^/]+\//, ''), message, referenceOf(code)],
  };
  return { requestError: { [isPolicy ? 'policyException' : 'serviceException']: exception } };
}
