import { Controller, Delete, Get, HttpCode, Post, Query, Req, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Parsed, Route, TextField } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { answer, JSON_TYPE } from '../http/answer';
import { bodyContent, contentOf, TakesData } from '../http/content';
import { API, Versioned } from '../http/parameters';
import { DataReader } from '../reading/data-reader';
import { ItemWriter } from '../reading/node-writers';
import { DataWriter } from '../writing/data-writer';
import { WRITE_MODES } from '../writing/write-modes';
import { SUBSCRIPTIONS, unlessItExists } from './subscription-anchor';

const TOP = '/dataspaces';

class SubscriptionQuery {
  @TextField({ description: `The default is ${TOP}` }) xpath?: string;
}

@ApiTags('cps-admin')
@Versioned()
@Controller(`${API}/notification-subscription`)
export class SubscriptionController {
  constructor(
    private readonly reader: DataReader,
    private readonly writer: DataWriter,
  ) {}

  @Post()
  @TakesData()
  @ApiOperation({ summary: 'Have the changes of dataspaces or anchors published' })
  async add(@Query(Parsed) query: SubscriptionQuery, @Req() request: FastifyRequest): Promise<void> {
    const { add } = WRITE_MODES;
    await this.writer
      .write(SUBSCRIPTIONS, '/', contentOf('{"dataspaces":{}}'), add, {})
      .catch(unlessItExists);
    await this.writer.write(SUBSCRIPTIONS, query.xpath || TOP, bodyContent(request), add, {});
  }

  @Get()
  @ApiOperation({ summary: 'Read subscriptions' })
  async get(
    @Query(Parsed) query: SubscriptionQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    return answer(
      reply,
      JSON_TYPE,
      await this.reader.get(SUBSCRIPTIONS, query.xpath || TOP, Infinity, new ItemWriter()),
    );
  }

  @Delete()
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'End subscriptions' })
  remove(@Query(Parsed) query: SubscriptionQuery): Promise<void> {
    return this.writer.remove(SUBSCRIPTIONS, query.xpath || TOP, {});
  }
}
