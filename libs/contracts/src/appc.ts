import type { Topic } from './topic';

/** How a request or an answer of the LCM API travels on its topics. */
export interface LcmMessage {
  version?: string;
  'cambria.partition'?: string;
  'correlation-id'?: string;
  'rpc-name': string;
  type?: string;
  body: unknown;
}

const keyOf = (message: LcmMessage): string => message['correlation-id'] ?? '';

export const lcmRequests: Topic<LcmMessage> = {
  name: 'APPC-LCM-READ',
  required: ['rpc-name', 'body'],
  keyOf,
};
export const lcmAnswers: Topic<LcmMessage> = {
  name: 'APPC-LCM-WRITE',
  required: ['rpc-name', 'body'],
  keyOf,
};
