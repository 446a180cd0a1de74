import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ServiceWatch } from '../inventory/service-watch';
import { Answers } from './answers';
import { BASE_PATHS } from './paths';
import { Searchable } from './query';
import { SERVICE_SHAPE, writeService } from './service-writer';

@ApiTags('TMF638 service inventory')
@Controller(`${BASE_PATHS.inventory}/service`)
export class ServiceInventoryController {
  constructor(
    private readonly services: ServiceWatch,
    private readonly answers: Answers,
  ) {}

  @Get()
  @Searchable()
  @ApiOperation({ summary: 'Find services, of any customer' })
  list(@Res() reply: FastifyReply): Promise<void> {
    return this.answers.page(reply, SERVICE_SHAPE, (search) => this.services.search(search), writeService);
  }

  @Get(':id')
  @ApiOperation({ summary: 'A service with its characteristics and supporting resources' })
  async get(@Param('id') id: string, @Res() reply: FastifyReply): Promise<void> {
    this.answers.one(reply, await this.services.get(id), writeService);
  }
}
