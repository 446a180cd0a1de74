import { applyDecorators, createParamDecorator, type ExecutionContext, HttpCode, Post } from '@nestjs/common';
import { ApiOperation, ApiParam } from '@nestjs/swagger';
import { DomainError, MEBIBYTE, Route } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import type { BundleKey } from './bundle.dto';

export const DEFINITION = 'v1/rb/definition/:rbName/:rbVersion';

/** The definition that the path names. */
export const Bundle = createParamDecorator((_: unknown, context: ExecutionContext): BundleKey => {
  const { rbName, rbVersion } = context
    .switchToHttp()
    .getRequest<FastifyRequest<{ Params: BundleKey }>>().params;
  return { rbName, rbVersion };
});

/** Documents the path parameters of a controller, where its methods do not read them one by one. */
export const PathParameters = (...names: string[]): ClassDecorator =>
  applyDecorators(...names.map((name) => ApiParam({ name, type: String })));

export const Upload = (path: string | string[], summary: string): MethodDecorator =>
  applyDecorators(
    Post(path),
    HttpCode(200),
    Route({ upload: true, maxBytes: 32 * MEBIBYTE }),
    ApiOperation({ summary }),
  );

/** A name that becomes part of a path. */
export function required(field: string, value: string | undefined): string {
  if (!value?.trim()) throw new DomainError('invalid', `${field} is required.`);
  if (value.length > 200) throw new DomainError('invalid', `${field} must be at most 200 characters.`);
  return value;
}
