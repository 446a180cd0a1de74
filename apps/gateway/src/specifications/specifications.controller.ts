import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import { MEBIBYTE, PageQuery, Parsed, Route, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { Specifications } from './specifications';

class ImportQuery {
  @TextField({ maxLength: 200, description: "By default the document's title, in lower case with dashes" })
  name?: string;
}

class SpecificationQuery extends PageQuery {
  @TextField() name?: string;
}

@ApiTags('specifications')
@Controller('gateway/v1/specifications')
export class SpecificationsController {
  constructor(private readonly specifications: Specifications) {}

  @Post()
  @Route({ access: 'designer', upload: true, maxBytes: 8 * MEBIBYTE })
  @ApiConsumes('application/json', 'application/yaml')
  @ApiBody({ schema: { type: 'object' } })
  @ApiOperation({ summary: 'Import an OpenAPI 3.0 or 3.1 or a Swagger 2.0 document' })
  async import(
    @Body() body: unknown,
    @Query(Parsed) { name }: ImportQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { summary, isNew } = await this.specifications.import(
      Buffer.isBuffer(body) ? body : Buffer.alloc(0),
      name,
    );
    void reply.status(isNew ? 201 : 200).send(summary);
  }

  @Get()
  @ApiOperation({ summary: 'The imported specifications with their operations' })
  list(@Query(Parsed) query: SpecificationQuery): Promise<object[]> {
    return this.specifications.list(query, query.name);
  }

  @Get(':name/:version')
  @ApiOperation({ summary: 'The document, as JSON' })
  document(@Param('name') name: string, @Param('version') version: string): Promise<object> {
    return this.specifications.document(name, version);
  }
}
