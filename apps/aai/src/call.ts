import { applyDecorators } from '@nestjs/common';
import { ApiHeader, ApiParam, ApiTags } from '@nestjs/swagger';
import { asRecord, asText, MEBIBYTE } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import { AaiError } from './errors';
import { servedVersion } from './versions';

export const WRITE = { access: 'operator', maxBytes: 4 * MEBIBYTE } as const;

const REQUEST_ID_HEADERS = ['x-transactionid', 'x-onap-requestid', 'x-ecomp-requestid', 'x-requestid'];

/** Documents what `callOf` checks. */
export const InventoryApi = (): ClassDecorator =>
  applyDecorators(
    ApiTags('inventory'),
    ApiParam({ name: 'version', example: 'v27' }),
    ApiHeader({ name: 'X-FromAppId', required: true }),
    ApiHeader({ name: 'X-TransactionId', required: true }),
  );

/** Checks what every call must have. */
export function callOf({ headers, params }: FastifyRequest): { version: string; source: string } {
  const version = servedVersion(asText(asRecord(params).version) ?? '');
  const source = asText(headers['x-fromappid'] ?? headers['x-onap-partnername']);
  if (!source) throw new AaiError(4009, 'send X-FromAppId or X-ONAP-PartnerName');
  if (!REQUEST_ID_HEADERS.some((name) => headers[name]))
    throw new AaiError(4010, 'send X-TransactionId or X-ONAP-RequestID');
  return { version, source };
}
