import {
  type CanActivate,
  Controller,
  type ExecutionContext,
  Get,
  Param,
  Query,
  Res,
  UseGuards,
} from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Parsed } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SdcError } from '../errors';
import { checksumOf, packageName } from './catalog-mapper';
import { Catalog, CatalogQuery } from './catalog.service';

const instanceHeader: CanActivate = {
  canActivate(context: ExecutionContext) {
    if (context.switchToHttp().getRequest<FastifyRequest>().headers['x-ecomp-instanceid']) return true;
    throw new SdcError('invalid', 'POL5001', "Error: Missing 'X-ECOMP-InstanceID' HTTP header.");
  },
};

@ApiTags('catalog')
@ApiHeader({ name: 'X-ECOMP-InstanceID', required: true })
@UseGuards(instanceHeader)
@Controller('sdc/v1/catalog/services')
export class CatalogController {
  constructor(private readonly catalog: Catalog) {}

  @Get()
  @ApiOperation({ summary: 'List services. A filter that matches nothing gives 404' })
  list(@Query(Parsed) query: CatalogQuery): Promise<object[]> {
    return this.catalog.list(query);
  }

  @Get(':uuid/metadata')
  @ApiOperation({ summary: 'A service with its resources' })
  metadata(@Param('uuid') uuid: string): Promise<object> {
    return this.catalog.details(uuid);
  }

  @Get(':uuid/toscaModel')
  @ApiOperation({ summary: 'The package as it was onboarded' })
  async toscaModel(@Param('uuid') uuid: string, @Res() reply: FastifyReply): Promise<void> {
    const entry = await this.catalog.withPackage(uuid);
    void reply
      .type('application/octet-stream')
      .header('content-disposition', `attachment; filename="${packageName(entry)}"`)
      .header('content-md5', checksumOf(entry.package))
      .send(entry.package);
  }
}
