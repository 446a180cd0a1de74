import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Parsed } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { DEFINITION, PathParameters, required } from '../bundles/routes';
import { Change, Reply } from '../tasks/task-calls';
import { currentOf, isApplied, named, versionOf, versionTagged } from './config';
import { ConfigCalls } from './config-calls';
import { ConfigInput, EraseQuery, RollbackInput, TagInput, targetOf, toConfig } from './config-mapper';

const written = ({ 'template-name': templateName, description, values }: ConfigInput) => ({
  templateName,
  description,
  values,
});

/** Served under an instance and under a profile. */
@ApiTags('configuration')
@Controller()
class ConfigsController {
  constructor(private readonly calls: ConfigCalls) {}

  @Change(Post('config'), 201, 'Apply a template with values')
  create(@Body(Parsed) input: ConfigInput, @Reply() reply: FastifyReply): Promise<unknown> {
    return this.calls.change(reply, {
      action: 'create',
      name: required('config-name', input['config-name']),
      ...written(input),
    });
  }

  @Change(Put('config/:name'), 201, 'Apply other values, as a new version')
  update(
    @Param('name') name: string,
    @Body(Parsed) input: ConfigInput,
    @Reply() reply: FastifyReply,
  ): Promise<unknown> {
    return this.calls.change(reply, { action: 'update', name, ...written(input) });
  }

  @Change(Post('config/:name/delete'), 200, 'Take it out of the cluster, as a new version')
  withdraw(@Param('name') name: string, @Reply() reply: FastifyReply): Promise<unknown> {
    return this.calls.change(reply, { action: 'withdraw', name });
  }

  @Change(Delete('config/:name'), 202, 'Take it out of the cluster, and forget its versions')
  erase(
    @Param('name') name: string,
    @Query(Parsed) query: EraseQuery,
    @Reply() reply: FastifyReply,
  ): Promise<unknown> {
    return this.calls.change(reply, { action: query.deleteConfigOnly ? 'forget' : 'erase', name });
  }

  @Change(Post('config/:name/tagit'), 200, 'Tag its current version')
  tag(
    @Param('name') name: string,
    @Body(Parsed) input: TagInput,
    @Reply() reply: FastifyReply,
  ): Promise<unknown> {
    return this.calls.change(reply, { action: 'tag', name, tag: input['tag-name'] });
  }

  @Change(Post('config/:name/rollback'), 200, 'Apply an earlier version again')
  rollback(
    @Param('name') name: string,
    @Body(Parsed) input: RollbackInput,
    @Reply() reply: FastifyReply,
  ): Promise<unknown> {
    return this.calls.change(reply, { action: 'rollback', name, ...targetOf(input) });
  }

  @Change(Post(['tagit', 'config/tagit']), 200, 'Tag the current version of every configuration')
  tagAll(@Body(Parsed) input: TagInput, @Reply() reply: FastifyReply): Promise<unknown> {
    return this.calls.change(reply, { action: 'tag', name: input['config-name'], tag: input['tag-name'] });
  }

  @Change(Post(['rollback', 'config/rollback']), 200, 'Bring every configuration back to a tag')
  rollbackAll(@Body(Parsed) input: RollbackInput, @Reply() reply: FastifyReply): Promise<unknown> {
    return this.calls.change(reply, { action: 'rollback', name: input['config-name'], ...targetOf(input) });
  }

  @Get('config')
  @ApiOperation({ summary: 'The configurations that are applied' })
  async list(@Reply() reply: FastifyReply): Promise<object[]> {
    const { configs, dialect } = await this.calls.read(reply);
    return configs.filter(isApplied).map((config) => toConfig(config, currentOf(config), dialect));
  }

  @Get('config/:name')
  @ApiOperation({ summary: 'Its current version' })
  async get(@Param('name') name: string, @Reply() reply: FastifyReply): Promise<object> {
    const { config, show } = await this.one(reply, name);
    return show(config.current);
  }

  @Get('config/:name/version')
  @ApiOperation({ summary: 'All its versions' })
  async versions(@Param('name') name: string, @Reply() reply: FastifyReply): Promise<object[]> {
    const { config, show } = await this.one(reply, name);
    return config.versions.map(({ number }) => show(number));
  }

  @Get('config/:name/version/:version')
  @ApiOperation({ summary: 'One version, with the values that it had' })
  async version(
    @Param('name') name: string,
    @Param('version') version: string,
    @Reply() reply: FastifyReply,
  ): Promise<object> {
    return (await this.one(reply, name)).show(version);
  }

  @Get('config/:name/tag')
  @ApiOperation({ summary: 'Its tags' })
  async tags(@Param('name') name: string, @Reply() reply: FastifyReply): Promise<object[]> {
    const { config } = await this.one(reply, name);
    return config.tags.map(([tag, number]) => ({ 'config-tag': tag, 'config-version': number }));
  }

  @Get('config/:name/tag/:tag')
  @ApiOperation({ summary: 'The version that has a tag' })
  async tagged(
    @Param('name') name: string,
    @Param('tag') tag: string,
    @Reply() reply: FastifyReply,
  ): Promise<object> {
    const { config, show } = await this.one(reply, name);
    return { ...show(versionTagged(config, tag)), 'config-tag': tag };
  }

  private async one(reply: FastifyReply, name: string) {
    const { configs, dialect } = await this.calls.read(reply);
    const config = named(configs, name);
    return {
      config,
      show: (number: number | string) => toConfig(config, versionOf(config, number), dialect),
    };
  }
}

@PathParameters('id')
@Controller('v1/instance/:id')
export class InstanceConfigsController extends ConfigsController {}

@PathParameters('rbName', 'rbVersion', 'profile')
@Controller(`${DEFINITION}/profile/:profile`)
export class ProfileConfigsController extends ConfigsController {}
