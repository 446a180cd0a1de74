import { randomUUID } from 'node:crypto';
import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { isAt, Releases } from '@trunkline/kubernetes';
import { Parsed } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { required } from '../bundles/routes';
import { Change, Reply, TaskCalls } from '../tasks/task-calls';
import { toInstanceResponse } from './instance';
import { InstanceTasks } from './instance-tasks';
import { DeleteQuery, InstanceQuery, InstanceRequest } from './instance.dto';
import { InstanceRepository } from './instance.repository';
import { Setups } from './setups';

@ApiTags('instances')
@Controller('v1')
export class InstancesController {
  constructor(
    private readonly calls: TaskCalls,
    private readonly tasks: InstanceTasks,
    private readonly instances: InstanceRepository,
    private readonly releases: Releases,
    private readonly setups: Setups,
  ) {}

  @Change(Post('instance'), 201, 'Install a resource bundle. It does not wait for pods')
  create(@Body(Parsed) request: InstanceRequest, @Reply() reply: FastifyReply): Promise<unknown> {
    return this.calls.answer(reply, this.tasks.put, randomUUID(), request);
  }

  @Change(
    Put('instance/:id'),
    200,
    'Install a resource bundle under this id, or upgrade the instance that has it',
  )
  put(
    @Param('id') id: string,
    @Body(Parsed) request: InstanceRequest,
    @Reply() reply: FastifyReply,
  ): Promise<unknown> {
    return this.calls.answer(reply, this.tasks.put, required('The id', id), request);
  }

  @Change(Post('instance/:id/upgrade'), 201, 'Change its definition, profile, values or region')
  async upgrade(
    @Param('id') id: string,
    @Body(Parsed) request: InstanceRequest,
    @Reply() reply: FastifyReply,
  ): Promise<unknown> {
    await this.instances.get(id);
    return this.calls.answer(reply, this.tasks.put, id, request);
  }

  @Change(Post('instance/:id/upgrade/rollback'), 200, 'Take its last upgrade back')
  rollback(@Param('id') id: string, @Reply() reply: FastifyReply): Promise<unknown> {
    return this.calls.answer(reply, this.tasks.rollback, id, null);
  }

  @Change(Delete('instance/:id'), 202, 'Uninstall it, and wait for its objects to go')
  delete(
    @Param('id') id: string,
    @Query(Parsed) { force, abandon }: DeleteQuery,
    @Reply() reply: FastifyReply,
  ): Promise<unknown> {
    return this.calls.answer(
      reply,
      this.tasks.delete,
      id,
      abandon ? 'abandon' : force ? 'forceful' : 'graceful',
    );
  }

  @Change(Post('render'), 200, 'The manifest that a request for an instance renders, without a cluster')
  async render(@Body(Parsed) request: InstanceRequest): Promise<object> {
    return { manifest: await this.setups.render(request) };
  }

  @Get('instance')
  @ApiOperation({ summary: 'List instances' })
  async list(@Query(Parsed) query: InstanceQuery): Promise<object[]> {
    return (await this.instances.list(query)).map((instance) => ({
      ...toInstanceResponse(instance),
      status: instance.state,
    }));
  }

  @Get('instance/:id')
  @ApiOperation({ summary: 'An instance, with its state as "status"' })
  async get(@Param('id') id: string): Promise<object> {
    const instance = await this.instances.get(id);
    const release = (await this.releases.of('k8splugin', id)).find((each) =>
      isAt(each, instance.setup.place),
    );
    return { ...toInstanceResponse(instance, release), status: instance.state };
  }
}
