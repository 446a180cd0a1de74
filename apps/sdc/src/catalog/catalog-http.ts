import {
  applyDecorators,
  type CanActivate,
  Controller,
  createParamDecorator,
  type ExecutionContext,
  Param,
  UseGuards,
} from '@nestjs/common';
import { ApiHeader, ApiParam, ApiTags } from '@nestjs/swagger';
import { DomainError } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { checksumOf } from '../artifacts/artifact-index';
import { SdcError } from '../errors';
import { ASSET_KINDS } from './asset.entity';

// What the routes of SDC's external API have in common.

const requestOf = (context: ExecutionContext): FastifyRequest => context.switchToHttp().getRequest();

const instanceHeader: CanActivate = {
  canActivate(context) {
    if (requestOf(context).headers['x-ecomp-instanceid']) return true;
    throw new SdcError('invalid', 'POL5001', "Error: Missing 'X-ECOMP-InstanceID' HTTP header.");
  },
};

export const ExternalApi = (tag: string, path = 'catalog'): ClassDecorator =>
  applyDecorators(
    ApiTags(tag),
    ApiHeader({ name: 'X-ECOMP-InstanceID', required: true }),
    UseGuards(instanceHeader),
    Controller(`sdc/v1/${path}`),
  );

export const ApiKind = (): ClassDecorator & MethodDecorator =>
  ApiParam({ name: 'kind', enum: [...ASSET_KINDS] });
export const ApiUser = (): ClassDecorator & MethodDecorator => ApiHeader({ name: 'USER_ID', required: true });

export const Kind = (): ParameterDecorator =>
  Param('kind', {
    transform(kind: string) {
      if (ASSET_KINDS.some((each) => each === kind)) return kind;
      throw new DomainError('notFound', `The catalog has services and resources, but no ${kind}`);
    },
  });

/** The designer on whose behalf the caller acts. */
export const User = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const { user_id: user } = requestOf(context).headers;
  if (typeof user === 'string' && user !== '') return user;
  throw new SdcError('invalid', 'POL5004', "Error: Missing 'USER_ID' HTTP header.");
});

export const uploadOf = (body: unknown): Buffer => (Buffer.isBuffer(body) ? body : Buffer.alloc(0));

export function sendFile(reply: FastifyReply, name: string, content: Buffer): void {
  void reply
    .type('application/octet-stream')
    .header('content-disposition', `attachment; filename="${name.replace(/[^ -~]|["\\]/g, '_')}"`)
    .header('content-md5', checksumOf(content))
    .send(content);
}
