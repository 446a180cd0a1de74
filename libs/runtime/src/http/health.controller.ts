import { Controller, Get, Header, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Lifecycle } from '../lifecycle/lifecycle';
import { metricsRegistry } from '../observability/metrics';
import { Route } from './route';

@ApiTags('health')
@Controller()
export class HealthController {
  constructor(private readonly lifecycle: Lifecycle) {}

  @Get('health/live')
  @Route({ access: 'anyone' })
  @ApiOperation({ summary: 'The process answers' })
  live(): object {
    return { status: 'live' };
  }

  @Get('health/ready')
  @Route({ access: 'anyone' })
  @ApiOperation({ summary: '200 once work can be taken, otherwise 503 with the obstacles' })
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<object> {
    const obstacles = await this.lifecycle.obstacles();
    if (obstacles.length === 0) return { status: 'ready' };
    void reply.status(503);
    return { status: 'unready', obstacles };
  }

  @Get('metrics')
  @Header('content-type', metricsRegistry.contentType)
  @ApiOperation({ summary: 'Prometheus metrics' })
  metrics(): Promise<string> {
    return metricsRegistry.metrics();
  }
}
