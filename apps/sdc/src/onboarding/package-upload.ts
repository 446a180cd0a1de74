import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiResponse } from '@nestjs/swagger';
import { Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { Asset } from '../catalog/asset.entity';
import { toDetails } from '../catalog/catalog-mapper';
import { MAX_PACKAGE_BYTES } from '../design/packer';

export const PackageUpload = (summary: string): MethodDecorator =>
  applyDecorators(
    Route({ access: 'designer', upload: true, maxBytes: MAX_PACKAGE_BYTES }),
    ApiOperation({ summary, description: 'The package is the body, or the multipart field "file".' }),
    ApiConsumes('application/octet-stream'),
    ApiBody({ schema: { type: 'string', format: 'binary' } }),
    ApiResponse({ status: 201, description: 'A new version. A service can be ordered' }),
    ApiResponse({ status: 200, description: 'No new version was needed' }),
    ApiResponse({ status: 202, description: 'Stored, but SO or A&AI has not loaded the service yet' }),
  );

export function sendOutcome(reply: FastifyReply, { asset, isNew }: { asset: Asset; isNew: boolean }): void {
  const isPending = asset.kind === 'services' && asset.state === 'CERTIFIED' && !asset.distributed;
  void reply.status(isPending ? 202 : isNew ? 201 : 200).send(toDetails(asset));
}
