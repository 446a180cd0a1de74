import { Body, Get, Param, Post, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Parsed, Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { AssetKind } from '../catalog/asset.entity';
import { ApiKind, ApiUser, ExternalApi, Kind, uploadOf, User } from '../catalog/catalog-http';
import { PackageUpload, sendOutcome } from '../onboarding/package-upload';
import { MoveInput, Upgrades } from './upgrades';

@ExternalApi('upgrades')
export class UpgradeController {
  constructor(private readonly upgrades: Upgrades) {}

  @Post(':kind/:uuid/toscaModel')
  @ApiKind()
  @ApiUser()
  @PackageUpload('Give a checked-out asset this package, or make it the next version of a certified one')
  async replacePackage(
    @Kind() kind: AssetKind,
    @Param('uuid') uuid: string,
    @Body() body: unknown,
    @User() user: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendOutcome(reply, await this.upgrades.replacePackage(kind, uuid, uploadOf(body), user));
  }

  @Post('services/:uuid/upgrade')
  @Route({ access: 'designer' })
  @ApiUser()
  @ApiOperation({
    summary:
      'Move a service to another version of a resource. From a certified one this makes the next version',
  })
  async move(
    @Param('uuid') uuid: string,
    @Body(Parsed) input: MoveInput,
    @User() user: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendOutcome(reply, await this.upgrades.move(uuid, input, user));
  }

  @Get('services/:uuid/diff/:target')
  @ApiOperation({
    summary: 'The resources to upgrade between two versions. 409 if instance names or topology differ',
  })
  diff(@Param('uuid') uuid: string, @Param('target') target: string): Promise<object> {
    return this.upgrades.diff(uuid, target);
  }
}
