import { Controller, Get, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Parsed } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { answer, JSON_TYPE } from '../http/answer';
import { Name } from '../http/parameters';
import { History } from './history';
import { criteriaOf, HistoryQuery } from './history.dto';

@ApiTags('cps-temporal')
@Controller('cps-temporal/api/v1/dataspaces/:dataspace/anchors')
export class HistoryController {
  constructor(private readonly history: History) {}

  @Get(['history', ''])
  @ApiOperation({ summary: "The changes of a schema set's anchors, each with the data as it then was" })
  ofSchemaSet(
    @Name('dataspace') dataspace: string,
    @Query(Parsed) query: HistoryQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    return answer(reply, JSON_TYPE, this.history.write(criteriaOf(query, dataspace), reply.request.url));
  }

  @Get(':anchor/history')
  @ApiOperation({ summary: 'The changes of an anchor, each with the data as it then was' })
  ofAnchor(
    @Name('dataspace') dataspace: string,
    @Name('anchor') anchor: string,
    @Query(Parsed) query: HistoryQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    return answer(
      reply,
      JSON_TYPE,
      this.history.write(criteriaOf(query, dataspace, anchor), reply.request.url),
    );
  }
}
