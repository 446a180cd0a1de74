import { charsetOf, decodeText, DomainError } from '@trunkline/runtime';
import { isObject, type Json, type JsonObject, parseExactJson } from '@trunkline/yang';

export interface ExecutionRequest {
  parameters: JsonObject;
  payload: Json | undefined;
}

/** Read with exact numbers, since keys and payloads may hold 64-bit ones. */
export function readExecutionRequest(body: unknown, contentType = ''): ExecutionRequest {
  const text = Buffer.isBuffer(body) ? decodeText(body, charsetOf(contentType)) : '';
  const fields = text.trim() === '' ? {} : parseExactJson(text);
  if (!isObject(fields)) throw new DomainError('invalid', 'The body must be a JSON object');
  const parameters = fields.inputParameters ?? fields.input ?? {};
  if (!isObject(parameters)) throw new DomainError('invalid', 'inputParameters must be a JSON object');
  return { parameters, payload: fields.payload ?? undefined };
}
