import { Get, Param, Query, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Database } from '@trunkline/database';
import { Parsed } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { AssetKind } from './asset.entity';
import { Assets } from './assets';
import { ApiKind, ExternalApi, Kind, sendFile } from './catalog-http';
import { packageName, toDetails } from './catalog-mapper';
import { CatalogQuery, CatalogSearch } from './catalog-search';

@ApiKind()
@ExternalApi('catalog')
export class CatalogController {
  private readonly assets: Assets;

  constructor(
    private readonly search: CatalogSearch,
    database: Database,
  ) {
    this.assets = new Assets(database.entities);
  }

  @Get(':kind')
  @ApiOperation({ summary: 'List services or resources. A filter that matches nothing gives 404' })
  list(@Kind() kind: AssetKind, @Query(Parsed) query: CatalogQuery): Promise<object[]> {
    return this.search.list(kind, query);
  }

  @Get(':kind/:uuid/metadata')
  @ApiOperation({ summary: 'An asset with its resources and artifacts' })
  async metadata(@Kind() kind: AssetKind, @Param('uuid') uuid: string): Promise<object> {
    return toDetails(await this.assets.get(kind, uuid));
  }

  @Get(':kind/:uuid/toscaModel')
  @ApiOperation({ summary: "An asset's package" })
  async toscaModel(
    @Kind() kind: AssetKind,
    @Param('uuid') uuid: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const asset = await this.assets.get(kind, uuid);
    sendFile(reply, packageName(asset), await this.assets.packageOf(asset));
  }
}
