import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Origin, Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { Keystone } from './keystone';

@ApiTags('OpenStack')
@Controller('sandbox/identity/v3')
export class KeystoneController {
  constructor(private readonly keystone: Keystone) {}

  @Post('auth/tokens')
  @Route({ access: 'anyone' })
  @ApiOperation({ summary: 'Keystone v3 password login, scoped to a project' })
  login(@Body() body: unknown, @Origin() origin: string, @Res() reply: FastifyReply): void {
    const session = this.keystone.login(body, origin);
    void reply.status(201).header('x-subject-token', session.token).send(session.body);
  }
}
