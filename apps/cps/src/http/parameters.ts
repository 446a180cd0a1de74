import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { AnchorName } from '../admin/anchors';
import { checkedName } from '../admin/names';

const VERSIONS = ['v1', 'v2', 'v3'] as const;
export type ApiVersion = (typeof VERSIONS)[number];

/** Every route answers under every version. They differ only in the shape of some answers. */
export const API = 'cps/api/:version(^v[123]$)';
export const DATASPACE = `${API}/dataspaces/:dataspace`;
export const ANCHOR = `${DATASPACE}/anchors/:anchor`;

export const Versioned = (): ClassDecorator => ApiParam({ name: 'version', enum: VERSIONS });

function nameIn(context: ExecutionContext, parameter: string): string {
  const { params } = context.switchToHttp().getRequest<FastifyRequest<{ Params: Record<string, string> }>>();
  return checkedName(params[parameter] ?? '');
}

/** A checked name from the path. */
export const Name = createParamDecorator((parameter: string, context) => nameIn(context, parameter));

export const anchorIn = (context: ExecutionContext): AnchorName => ({
  dataspace: nameIn(context, 'dataspace'),
  name: nameIn(context, 'anchor'),
});

export const NamedAnchor = createParamDecorator((_: unknown, context) => anchorIn(context));

/** The body of a 201. */
export const createdName = (version: ApiVersion, name: string): string | undefined =>
  version === 'v1' ? name : undefined;
