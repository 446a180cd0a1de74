import { Body, Controller, Delete, Get, HttpCode, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery, Parsed } from '@trunkline/runtime';
import { DefinitionInput } from './bundle.dto';
import { Bundles } from './bundles';
import { definitionKey, type Part, PartRepository } from './part.repository';
import { required, Upload } from './routes';

const toWire = ({ rbName, rbVersion, details }: Part<DefinitionInput>): object => ({
  'rb-name': rbName,
  'rb-version': rbVersion,
  'chart-name': details['chart-name'] ?? '',
  description: details.description ?? '',
  labels: details.labels ?? {},
});

@ApiTags('definitions')
@Controller('v1/rb/definition')
export class DefinitionsController {
  constructor(
    private readonly bundles: Bundles,
    private readonly parts: PartRepository,
  ) {}

  @Post()
  @ApiOperation({ summary: 'Define a resource bundle, with the empty profile "default"' })
  create(@Body(Parsed) input: DefinitionInput): Promise<object> {
    return this.save(input['rb-name'], input['rb-version'], input, 'refuse');
  }

  @Put(':rbName/:rbVersion')
  @HttpCode(201)
  @ApiOperation({ summary: 'Define a resource bundle, or change its fields' })
  replace(
    @Param('rbName') rbName: string,
    @Param('rbVersion') rbVersion: string,
    @Body(Parsed) input: DefinitionInput,
  ): Promise<object> {
    return this.save(rbName, rbVersion, input, 'replace');
  }

  @Upload(':rbName/:rbVersion/content', 'Upload its Helm chart')
  upload(
    @Param('rbName') rbName: string,
    @Param('rbVersion') rbVersion: string,
    @Body() bytes?: Buffer,
  ): Promise<void> {
    return this.bundles.upload(definitionKey({ rbName, rbVersion }), bytes);
  }

  @Get()
  @ApiOperation({ summary: 'List definitions' })
  async list(@Query(Parsed) page: PageQuery): Promise<object[]> {
    return (await this.parts.list<DefinitionInput>({ kind: 'definition' }, page)).map(toWire);
  }

  @Get(':rbName')
  @ApiOperation({ summary: 'List the versions of a definition' })
  async versions(@Param('rbName') rbName: string, @Query(Parsed) page: PageQuery): Promise<object[]> {
    return (await this.parts.list<DefinitionInput>({ kind: 'definition', rbName }, page)).map(toWire);
  }

  @Get(':rbName/:rbVersion')
  @ApiOperation({ summary: 'A definition' })
  async get(@Param('rbName') rbName: string, @Param('rbVersion') rbVersion: string): Promise<object> {
    return toWire(await this.parts.get(definitionKey({ rbName, rbVersion })));
  }

  @Delete(':rbName/:rbVersion')
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete a definition that has no instances, with its profiles and templates' })
  remove(@Param('rbName') rbName: string, @Param('rbVersion') rbVersion: string): Promise<void> {
    return this.parts.remove(definitionKey({ rbName, rbVersion }));
  }

  private async save(
    name: string | undefined,
    version: string | undefined,
    input: DefinitionInput,
    ifPresent: 'refuse' | 'replace',
  ) {
    const key = { rbName: required('rb-name', name), rbVersion: required('rb-version', version) };
    return toWire(await this.bundles.define(key, input, ifPresent));
  }
}
