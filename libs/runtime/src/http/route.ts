import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyRequest } from 'fastify';
import type { Access, Caller } from '../auth/gatekeeper';
import type { BodyOptions } from '../input/body';

export interface RouteOptions extends BodyOptions {
  /** Without it, reading needs any role and everything else needs `admin`. */
  access?: Access;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    options?: RouteOptions;
  }
  interface FastifyRequest {
    caller: Caller;
  }
}

/** Says who may call a route and what body it takes. Both are enforced before the body is parsed. */
export const Route = (options: RouteOptions): MethodDecorator => RouteConfig({ options });

export const originOf = (request: FastifyRequest): string => `${request.protocol}://${request.host}`;

/** The scheme, host and port under which the caller reached this server. */
export const Origin = createParamDecorator((_: unknown, context: ExecutionContext) =>
  originOf(context.switchToHttp().getRequest<FastifyRequest>()),
);
