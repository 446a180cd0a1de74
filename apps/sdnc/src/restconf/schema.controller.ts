import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { DomainError } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { ModuleStore } from '../mounts/module-store';

@ApiTags('mounts')
@Controller('yang-schema')
export class SchemaController {
  constructor(private readonly modules: ModuleStore) {}

  @Get([':name', ':name/:revision'])
  @ApiOperation({
    summary: 'A module that a device has given: that revision, else the next newer. X-Revision says which',
  })
  async module(
    @Param() { name, revision }: { name: string; revision?: string },
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const isDate = revision === undefined || /^\d{4}-\d\d-\d\d$/.test(revision);
    const found = isDate ? await this.modules.nearest(name, revision) : undefined;
    if (!found)
      throw new DomainError('notFound', `No device has given the module ${name} ${revision ?? ''}`.trim());
    void reply
      .type('text/plain; charset=utf-8')
      .header('x-revision', encodeURIComponent(found.revision))
      .send(found.source);
  }
}
