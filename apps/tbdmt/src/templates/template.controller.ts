import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { PageQuery, Parsed, Route } from '@trunkline/runtime';
import { TemplateNotFound } from '../errors';
import { checkPathTemplate } from './path-template';
import { Template } from './template';
import { TemplateRepository } from './template.repository';

@ApiTags('tbdmt')
@Controller('templates')
export class TemplateController {
  constructor(private readonly templates: TemplateRepository) {}

  @Post()
  @Route({ access: 'designer' })
  @ApiOperation({ summary: 'Store a template, in place of any with its id' })
  async save(@Body(Parsed) template: Template): Promise<Template> {
    checkPathTemplate(template.xpathTemplate);
    await this.templates.save(template);
    return template;
  }

  @Get()
  @ApiOperation({ summary: 'List the templates; 404 if there are none' })
  async list(@Query(Parsed) page: PageQuery): Promise<Template[]> {
    const templates = await this.templates.list(page);
    if (templates.length === 0 && !page.offset) throw new TemplateNotFound(undefined);
    return templates;
  }

  @Get(':id')
  @ApiOperation({ summary: 'Read a template' })
  get(@Param('id') id: string): Promise<Template> {
    return this.templates.get(id);
  }

  @Get(':model/:id')
  @ApiOperation({ summary: 'Read a template of a model' })
  getOfModel(@Param('model') model: string, @Param('id') id: string): Promise<Template> {
    return this.templates.get(id, model);
  }

  @Delete(':id')
  @Route({ access: 'designer' })
  @ApiOperation({ summary: 'Delete a template' })
  remove(@Param('id') id: string): Promise<void> {
    return this.templates.remove(id);
  }

  @Delete(':model/:id')
  @Route({ access: 'designer' })
  @ApiOperation({ summary: 'Delete a template of a model' })
  removeOfModel(@Param('model') model: string, @Param('id') id: string): Promise<void> {
    return this.templates.remove(id, model);
  }
}
