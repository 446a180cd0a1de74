import { Body, Controller, Delete, Get, HttpCode, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery, Parsed } from '@trunkline/runtime';
import { type BundleKey, TemplateInput } from './bundle.dto';
import { Bundles } from './bundles';
import { definitionKey, type Part, PartRepository, templateKey } from './part.repository';
import { Bundle, DEFINITION, PathParameters, required, Upload } from './routes';

const toWire = ({ name, details, hasContent }: Part<TemplateInput>): object => ({
  'template-name': name,
  name,
  description: details.description ?? '',
  'chart-name': details['chart-name'] ?? '',
  'has-content': hasContent,
});

/** Templates belong to the definition. The path through a profile reaches the same ones. */
@ApiTags('configuration templates')
@PathParameters('rbName', 'rbVersion')
@Controller(`${DEFINITION}/config-template`)
export class TemplatesController {
  constructor(
    private readonly bundles: Bundles,
    private readonly parts: PartRepository,
  ) {}

  @Post()
  @ApiOperation({ summary: "Add a template. Without content it stands for the definition's own chart" })
  async create(@Bundle() bundle: BundleKey, @Body(Parsed) input: TemplateInput): Promise<object> {
    const name = required('template-name', input['template-name'] ?? input.name);
    return toWire(await this.parts.save(templateKey(bundle, name), input, 'refuse'));
  }

  @Put(':name')
  @HttpCode(201)
  @ApiOperation({ summary: 'Add a template, or change its fields' })
  async replace(
    @Bundle() bundle: BundleKey,
    @Param('name') name: string,
    @Body(Parsed) input: TemplateInput,
  ): Promise<object> {
    return toWire(
      await this.parts.save(templateKey(bundle, required('template-name', name)), input, 'replace'),
    );
  }

  @Upload(
    [':name/content', ':name'],
    "Upload a chart, or a manifest.yaml with files for the definition's chart",
  )
  upload(@Bundle() bundle: BundleKey, @Param('name') name: string, @Body() bytes?: Buffer): Promise<void> {
    return this.bundles.upload(templateKey(bundle, name), bytes);
  }

  @Get()
  @ApiOperation({ summary: 'List the templates of a definition' })
  async list(@Bundle() bundle: BundleKey, @Query(Parsed) page: PageQuery): Promise<object[]> {
    await this.parts.get(definitionKey(bundle));
    return (await this.parts.list<TemplateInput>({ ...bundle, kind: 'template' }, page)).map(toWire);
  }

  @Get(':name')
  @ApiOperation({ summary: 'A template' })
  async get(@Bundle() bundle: BundleKey, @Param('name') name: string): Promise<object> {
    return toWire(await this.parts.get(templateKey(bundle, name)));
  }

  @Delete(':name')
  @HttpCode(204)
  @ApiOperation({ summary: 'Delete a template. Configurations keep their own copy' })
  remove(@Bundle() bundle: BundleKey, @Param('name') name: string): Promise<void> {
    return this.parts.remove(templateKey(bundle, name));
  }
}

@PathParameters('rbName', 'rbVersion', 'profile')
@Controller(`${DEFINITION}/profile/:profile/config-template`)
export class ProfileTemplatesController extends TemplatesController {}
