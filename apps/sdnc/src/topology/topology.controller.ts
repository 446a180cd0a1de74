import { Body, Controller, Get, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { TOPOLOGY_KINDS } from '@trunkline/contracts';
import { DomainError, PageQuery, Parsed, Route } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import { MODULE } from './topology-tree';
import { TopologyService } from './topology.service';

const OPERATIONS = new Map(TOPOLOGY_KINDS.map((kind) => [`${MODULE}:${kind}-topology-operation`, kind]));

@ApiTags('topology')
@Controller('restconf')
export class TopologyController {
  constructor(private readonly topology: TopologyService) {}

  @Post('operations/:operation')
  @HttpCode(200)
  @Route({ access: 'operator' })
  @ApiParam({ name: 'operation', enum: [...OPERATIONS.keys()] })
  @ApiOperation({ summary: 'Assign, activate, deactivate or unassign a service, network, VNF or module' })
  async operate(@Param('operation') operation: string, @Body() body: unknown): Promise<object> {
    const kind = OPERATIONS.get(operation);
    if (!kind) throw new DomainError('notFound', `There is no operation ${operation}`);
    return { output: await this.topology.operate(kind, body) };
  }

  @Get('config/*')
  @ApiParam({ name: 'path', type: String, example: `${MODULE}:services` })
  @ApiOperation({ summary: `Read ${MODULE}:services, or any part of it such as an object-path` })
  read(@Req() request: FastifyRequest, @Query(Parsed) page: PageQuery): Promise<object> {
    const [root, ...rest] = (request.url.split('?')[0] ?? '')
      .split('/')
      .filter(Boolean)
      .slice(2)
      .map(decodeURIComponent);
    if (root !== `${MODULE}:services`)
      throw new DomainError('notFound', `There is no data under ${root ?? '/'}`);
    return this.topology.read(['services', ...rest], page);
  }
}
