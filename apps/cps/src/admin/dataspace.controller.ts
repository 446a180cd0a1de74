import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query, Req } from '@nestjs/common';
import { ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import { Parsed, parseInput, Route } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import { Sweeper } from '../history/sweeper';
import { readForm } from '../http/form';
import { API, type ApiVersion, createdName, Name, Versioned } from '../http/parameters';
import { DataspaceQuery, SettingsInput } from './admin.dto';
import { Dataspaces, type DataspaceSettings } from './dataspaces';
import { checkedName } from './names';
import { SchemaSets } from './schema-sets';

const ONE = 'admin/dataspaces/:dataspace';

const settingsOf = ({ history, retentionDays, strict }: DataspaceSettings): DataspaceSettings => ({
  history,
  retentionDays,
  strict,
});

@ApiTags('cps-admin')
@Versioned()
@Controller(API)
export class DataspaceController {
  constructor(
    private readonly dataspaces: Dataspaces,
    private readonly schemaSets: SchemaSets,
    private readonly sweeper: Sweeper,
  ) {}

  @Post('dataspaces')
  @Route({ access: 'operator', raw: true })
  @ApiOperation({ summary: 'Create a dataspace' })
  @ApiQuery({ type: DataspaceQuery })
  async create(
    @Param('version') version: ApiVersion,
    @Req() request: FastifyRequest,
  ): Promise<string | undefined> {
    const name = checkedName(parseInput(DataspaceQuery, (await readForm(request)).fields)['dataspace-name']);
    await this.dataspaces.create(name);
    return createdName(version, name);
  }

  @Delete('dataspaces')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Delete a dataspace that has no schema sets, with its history' })
  remove(@Query(Parsed) query: DataspaceQuery): Promise<void> {
    return this.dataspaces.remove(checkedName(query['dataspace-name']));
  }

  @Get('admin/dataspaces')
  @ApiOperation({ summary: 'List the dataspaces' })
  list(): Promise<object[]> {
    return this.dataspaces.list();
  }

  @Get(ONE)
  @ApiOperation({ summary: 'Read a dataspace' })
  async get(@Name('dataspace') name: string): Promise<object> {
    return { name: (await this.dataspaces.get(name)).name };
  }

  @Get(`${ONE}/settings`)
  @ApiOperation({ summary: 'Read how a dataspace validates and keeps history' })
  async settings(@Name('dataspace') name: string): Promise<object> {
    return settingsOf(await this.dataspaces.get(name));
  }

  @Patch(`${ONE}/settings`)
  @ApiOperation({ summary: 'Change how a dataspace validates and keeps history' })
  async configure(@Name('dataspace') name: string, @Body(Parsed) input: SettingsInput): Promise<object> {
    return settingsOf(await this.dataspaces.configure(name, input));
  }

  @Post(`${ONE}/actions/clean`)
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Delete the schema sets that no anchor uses, and expired history' })
  async clean(@Name('dataspace') name: string): Promise<void> {
    await this.schemaSets.removeUnused(name);
    await this.sweeper.sweep();
  }
}
