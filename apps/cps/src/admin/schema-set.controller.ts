import { Controller, Delete, Get, HttpCode, Param, Post, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import { parseInput, Route } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import { invalid } from '../errors';
import { readForm } from '../http/form';
import { type ApiVersion, createdName, DATASPACE, Name, Versioned } from '../http/parameters';
import { SchemaSetQuery } from './admin.dto';
import { checkedName } from './names';
import { type SchemaSet, SchemaSets } from './schema-sets';
import { MAX_YANG_BYTES, yangSources } from './yang-files';

@ApiTags('cps-admin')
@Versioned()
@Controller(`${DATASPACE}/schema-sets`)
export class SchemaSetController {
  constructor(private readonly schemaSets: SchemaSets) {}

  @Post()
  @Route({ access: 'operator', raw: true, maxBytes: MAX_YANG_BYTES })
  @ApiOperation({ summary: 'Create a schema set from YANG files, or zips of them' })
  @ApiQuery({ type: SchemaSetQuery })
  @ApiConsumes('multipart/form-data')
  @ApiBody({ schema: { type: 'object', properties: { file: { type: 'string', format: 'binary' } } } })
  async create(
    @Param('version') version: ApiVersion,
    @Name('dataspace') dataspace: string,
    @Req() request: FastifyRequest,
  ): Promise<string | undefined> {
    const form = await readForm(request);
    const query = parseInput(SchemaSetQuery, form.fields);
    const name = checkedName(query['schema-set-name']);
    const files = form.files('file');
    if (files.length === 0) throw invalid('The field "file" is missing or empty; it takes YANG or a zip');
    await this.schemaSets.create(dataspace, name, await yangSources(files), query.strict);
    return createdName(version, name);
  }

  @Get()
  @ApiOperation({ summary: 'List the schema sets' })
  list(@Name('dataspace') dataspace: string): Promise<SchemaSet[]> {
    return this.schemaSets.list(dataspace);
  }

  @Get(':name')
  @ApiOperation({ summary: 'Read a schema set' })
  get(@Name('dataspace') dataspace: string, @Name('name') name: string): Promise<SchemaSet> {
    return this.schemaSets.get(dataspace, name);
  }

  @Delete(':name')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Delete a schema set that no anchor uses' })
  remove(@Name('dataspace') dataspace: string, @Name('name') name: string): Promise<void> {
    return this.schemaSets.remove(dataspace, name);
  }
}
