import { IntegerField, originOf } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import { FieldsQuery } from '../search/projection';

/** The two versions differ in nothing but this. */
export const pathsOf = (resource: string): string[] =>
  ['v4', 'v3'].map((version) => `nbi/api/${version}/${resource}`);

export const versionOf = ({ routeOptions }: FastifyRequest): string =>
  routeOptions.url?.startsWith('/nbi/api/v3') ? 'v3' : 'v4';

export const baseUrlOf = (request: FastifyRequest, origin = originOf(request)): string =>
  `${origin}/nbi/api/${versionOf(request)}`;

export class ListQuery extends FieldsQuery {
  @IntegerField({ description: 'A page number, from 0' }) offset?: number;
  @IntegerField() limit?: number;
}

/** In this dialect `offset` counts pages, and means nothing without a `limit`. */
export function rowsOf({ offset = 0, limit }: ListQuery): { offset?: number; limit?: number } {
  return limit ? { limit, offset: Math.min(offset * limit, 2 ** 31 - 1) } : {};
}
