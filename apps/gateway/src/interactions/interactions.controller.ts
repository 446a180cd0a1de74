import { Body, Controller, Get, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiHeader, ApiOperation, ApiTags } from '@nestjs/swagger';
import { asText, MEBIBYTE, Parsed, Route } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { EventIntake } from './event-intake';
import { InteractionInput, InteractionQuery } from './interaction.dto';
import { Interactions } from './interactions';

@ApiTags('interactions')
@Controller('gateway/v1/interactions')
export class InteractionsController {
  constructor(private readonly interactions: Interactions) {}

  @Post()
  @Route({ access: 'operator', maxBytes: 4 * MEBIBYTE })
  @ApiHeader({ name: 'Prefer', required: false, description: 'respond-async answers before the call' })
  @ApiOperation({
    summary: "Invoke a target's operation. The answer comes after the first attempt, with its state",
  })
  async start(
    @Body(Parsed) input: InteractionInput,
    @Req() { headers, caller }: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { interaction, isNew } = await this.interactions.start(
      input,
      !String(headers.prefer).includes('respond-async'),
    );
    // Whoever has just made a call may see all of its reply.
    const view = await this.interactions.view(interaction, isNew || caller.isService);
    void reply
      .status(isNew ? 201 : 200)
      .header('location', `/gateway/v1/interactions/${interaction.id}`)
      .send(view);
  }

  @Get()
  @ApiOperation({ summary: 'Interactions, newest first, 100 at a time' })
  list(@Query(Parsed) query: InteractionQuery, @Req() { caller }: FastifyRequest): Promise<object[]> {
    return this.interactions.list(query, caller.isService);
  }

  @Get(':id')
  @ApiOperation({ summary: 'An interaction with its history and events. Secrets are masked' })
  async get(@Param('id') id: string, @Req() { caller }: FastifyRequest): Promise<object> {
    return this.interactions.view(await this.interactions.get(id), caller.isService, true);
  }

  @Post(':id/cancel')
  @HttpCode(200)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Stop retrying or waiting' })
  async cancel(@Param('id') id: string, @Req() { caller }: FastifyRequest): Promise<object> {
    return this.interactions.view(await this.interactions.cancel(id), caller.isService);
  }
}

@ApiTags('interactions')
@Controller('gateway/v1/events')
export class EventsController {
  constructor(private readonly intake: EventIntake) {}

  @Post([':target', ':target/*'])
  @Route({ access: 'orderer', raw: true, maxBytes: 4 * MEBIBYTE })
  @ApiBody({ schema: { type: 'object' } })
  @ApiOperation({ summary: "A target's events, with or without the listener's path from its specification" })
  async receive(
    @Param('target') target: string,
    @Req() { url, body, headers }: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const path = url
      .replace(/\?.*/s, '')
      .split('/')
      .filter(Boolean)
      .slice(4)
      .map((segment) => `/${segment}`)
      .join('');
    const received = {
      bytes: Buffer.isBuffer(body) ? body : Buffer.alloc(0),
      contentType: headers['content-type'],
    };
    void reply
      .status(await this.intake.receive(target, path, received, asText(headers['x-correlation-id'])))
      .send();
  }
}
