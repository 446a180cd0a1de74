import {
  applyDecorators,
  createParamDecorator,
  Delete,
  type ExecutionContext,
  Get,
  HttpCode,
  Param,
  Post,
  Res,
} from '@nestjs/common';
import { ApiBody, ApiOperation } from '@nestjs/swagger';
import { decodeText, parseInput, parseJson, Route } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ApiUser, ExternalApi, sendFile, uploadOf, User } from '../catalog/catalog-http';
import { SdcError } from '../errors';
import { checksumOf } from './artifact-index';
import { ArtifactInput, MAX_ARTIFACT_REQUEST_BYTES } from './artifact.dto';
import { type ArtifactAddress, Artifacts, type Owner } from './artifacts';

const ofOwners = (tail: string): string[] => [
  `:kind/:uuid/artifacts${tail}`,
  `:kind/:uuid/resourceInstances/:instance/artifacts${tail}`,
];

/** The body is read raw, because `Content-MD5` is of its text. */
const CheckedInput = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const { body, headers } = context.switchToHttp().getRequest<FastifyRequest>();
  const bytes = uploadOf(body);
  const stated = headers['content-md5'];
  if (stated !== undefined && stated !== checksumOf(bytes))
    throw new SdcError(
      'invalid',
      'SVC4127',
      "Error: Invalid artifact checksum. Content-MD5 is base64 of the body's MD5 in hexadecimal.",
    );
  return parseInput(ArtifactInput, parseJson(decodeText(bytes)));
});

const Upload = (summary: string): MethodDecorator =>
  applyDecorators(
    HttpCode(200),
    Route({ access: 'designer', raw: true, maxBytes: MAX_ARTIFACT_REQUEST_BYTES }),
    ApiOperation({ summary }),
    ApiUser(),
    ApiBody({ type: ArtifactInput }),
  );

@ExternalApi('artifacts')
export class ArtifactsController {
  constructor(private readonly artifacts: Artifacts) {}

  @Get(ofOwners('/:id'))
  @ApiOperation({ summary: 'Download an artifact' })
  async download(@Param() owner: Owner, @Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    const { name, content } = await this.artifacts.download(owner, id);
    sendFile(reply, name, content);
  }

  @Get(
    ['', '/resourceInstances/:instance', '/resources/:resource/:resourceVersion'].map(
      (owner) => `services/:service/:version${owner}/artifacts/:name`,
    ),
  )
  @ApiOperation({ summary: 'Download an artifact by names' })
  async downloadByName(@Param() address: ArtifactAddress, @Res() reply: FastifyReply): Promise<void> {
    const { name, content } = await this.artifacts.downloadByName(address);
    sendFile(reply, name, content);
  }

  @Post(ofOwners(''))
  @Upload('Add an artifact to an asset that is checked out')
  add(@Param() owner: Owner, @CheckedInput() input: ArtifactInput, @User() user: string): Promise<object> {
    return this.artifacts.store(owner, undefined, input, user);
  }

  @Post(ofOwners('/:id'))
  @Upload('Replace the content of an artifact, which gives it a new UUID and version')
  replace(
    @Param() owner: Owner,
    @Param('id') id: string,
    @CheckedInput() input: ArtifactInput,
    @User() user: string,
  ): Promise<object> {
    return this.artifacts.store(owner, id, input, user);
  }

  @Delete(ofOwners('/:id'))
  @Route({ access: 'designer' })
  @ApiUser()
  @ApiOperation({ summary: 'Delete an artifact' })
  remove(@Param() owner: Owner, @Param('id') id: string, @User() user: string): Promise<object | undefined> {
    return this.artifacts.remove(owner, id, user);
  }
}
