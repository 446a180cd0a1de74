import { Controller, Delete, Get, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { CpsAnchor } from '@trunkline/contracts';
import { asList, asRecord, parseInput, Route } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import { readForm } from '../http/form';
import { type ApiVersion, createdName, DATASPACE, Name, NamedAnchor, Versioned } from '../http/parameters';
import { DataWriter } from '../writing/data-writer';
import { AnchorListQuery, AnchorQuery } from './admin.dto';
import { type AnchorName, Anchors } from './anchors';
import { checkedName } from './names';

@ApiTags('cps-admin')
@Versioned()
@Controller(`${DATASPACE}/anchors`)
export class AnchorController {
  constructor(
    private readonly anchors: Anchors,
    private readonly writer: DataWriter,
  ) {}

  @Post()
  @Route({ access: 'operator', raw: true })
  @ApiOperation({ summary: 'Create an anchor' })
  @ApiQuery({ type: AnchorQuery })
  async create(
    @Param('version') version: ApiVersion,
    @Name('dataspace') dataspace: string,
    @Req() request: FastifyRequest,
  ): Promise<string | undefined> {
    const query = parseInput(AnchorQuery, (await readForm(request)).fields);
    const name = checkedName(query['anchor-name']);
    await this.anchors.create({ dataspace, name }, checkedName(query['schema-set-name']));
    return createdName(version, name);
  }

  @Get()
  @ApiOperation({ summary: 'List the anchors, oldest first' })
  @ApiQuery({ type: AnchorListQuery })
  list(@Name('dataspace') dataspace: string, @Query() query: unknown): Promise<CpsAnchor[]> {
    const fields = asRecord(query);
    const names = asList(fields['schema-set-names']).join().split(',').filter(Boolean);
    const page = parseInput(AnchorListQuery, { ...fields, 'schema-set-names': undefined });
    return this.anchors.list(dataspace, names, page);
  }

  @Get(':anchor')
  @ApiOperation({ summary: 'Read an anchor' })
  async get(@NamedAnchor() anchor: AnchorName): Promise<CpsAnchor> {
    const { name, dataspace, schemaSet } = await this.anchors.get(anchor);
    return { name, dataspaceName: dataspace, schemaSetName: schemaSet };
  }

  @Delete(':anchor')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Delete an anchor with its data. Its history stays' })
  remove(@NamedAnchor() anchor: AnchorName): Promise<void> {
    return this.writer.removeAnchor(anchor);
  }
}
