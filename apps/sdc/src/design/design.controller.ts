import { Body, Param, Post } from '@nestjs/common';
import { ApiOperation, ApiParam } from '@nestjs/swagger';
import { Parsed, Route } from '@trunkline/runtime';
import type { AssetKind } from '../catalog/asset.entity';
import { ApiKind, ApiUser, ExternalApi, Kind, User } from '../catalog/catalog-http';
import { toDetails } from '../catalog/catalog-mapper';
import { AssetInput, fieldsOf } from './asset.dto';
import { Designer } from './designer';
import { operationNamed, OPERATIONS } from './lifecycle';

@ApiKind()
@ApiUser()
@ExternalApi('design')
export class DesignController {
  constructor(private readonly designer: Designer) {}

  @Post(':kind')
  @Route({ access: 'designer' })
  @ApiOperation({ summary: 'Create an asset, checked out as version 0.1' })
  async create(
    @Kind() kind: AssetKind,
    @Body(Parsed) input: AssetInput,
    @User() user: string,
  ): Promise<object> {
    return toDetails(await this.designer.create(kind, fieldsOf(kind, input), user));
  }

  @Post(':kind/:uuid/lifecycleState/:operation')
  @Route({ access: 'designer' })
  @ApiParam({ name: 'operation', enum: OPERATIONS })
  @ApiOperation({
    summary: 'Check out, check in, undo or certify. Checking out a certified version gives a new UUID',
  })
  async transition(
    @Kind() kind: AssetKind,
    @Param('uuid') uuid: string,
    @Param('operation') operation: string,
    @User() user: string,
  ): Promise<object> {
    return toDetails(await this.designer.transition(kind, uuid, operationNamed(operation), user));
  }
}
