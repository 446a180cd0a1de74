import { Body, Controller, Delete, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { IntegerField, Origin, Parsed, Route, TextField } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { Subscription } from '../hub/subscription.entity';
import { Subscriptions } from '../hub/subscriptions';
import { BASE_PATH, rowsOf, sendList } from './listing';

class SubscriptionInput {
  @TextField({ required: true, maxLength: 2000 }) callback!: string;
  @TextField({ required: true, description: 'Such as eventType=ServiceOrderStateChangeNotification' })
  query!: string;
}

class SubscriptionQuery {
  @TextField() 'query.eventType'?: string;
  @TextField() callback?: string;
  @TextField() fields?: string;
  @IntegerField({ description: 'A page number, from 0' }) offset?: number;
  @IntegerField() limit?: number;
}

const toWire = ({ id, callback, query }: Subscription): object => ({
  id,
  callback,
  query,
  ewId: null,
  ewHost: null,
});

@ApiTags('hub')
@Controller(`${BASE_PATH}/hub`)
export class HubController {
  constructor(private readonly subscriptions: Subscriptions) {}

  @Post()
  @Route({ access: 'orderer' })
  @ApiOperation({ summary: 'Have events posted to a callback' })
  async add(
    @Body(Parsed) { callback, query }: SubscriptionInput,
    @Origin() origin: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const subscription = await this.subscriptions.add(callback, query);
    void reply
      .status(201)
      .header('location', `${origin}/${BASE_PATH}/hub/${subscription.id}`)
      .send(toWire(subscription));
  }

  @Get()
  @ApiOperation({ summary: 'List subscriptions' })
  async list(@Query(Parsed) query: SubscriptionQuery, @Res() reply: FastifyReply): Promise<void> {
    const [page, total] = await this.subscriptions.list(
      { callback: query.callback, eventType: query['query.eventType'] },
      rowsOf(query),
    );
    sendList(reply, page.map(toWire), total, query.fields);
  }

  @Get(':id')
  @ApiOperation({ summary: 'A subscription' })
  async get(@Param('id') id: string): Promise<object> {
    return toWire(await this.subscriptions.get(id));
  }

  @Delete(':id')
  @HttpCode(204)
  @Route({ access: 'orderer' })
  @ApiOperation({ summary: 'End a subscription' })
  remove(@Param('id') id: string): Promise<void> {
    return this.subscriptions.remove(id);
  }
}
