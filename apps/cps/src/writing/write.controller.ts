import { Controller, createParamDecorator, Delete, HttpCode, Patch, Post, Put } from '@nestjs/common';
import { ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import { parseInput, Route } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AnchorName } from '../admin/anchors';
import { invalid } from '../errors';
import { bodyContent, TakesData } from '../http/content';
import { ANCHOR, anchorIn, Versioned } from '../http/parameters';
import { DataWriter } from './data-writer';
import { WRITE_MODES, type WriteMode } from './write-modes';
import { optionsOf, WriteQuery } from './write.dto';

interface WriteCall {
  anchor: AnchorName;
  query: WriteQuery;
  request: FastifyRequest;
  reply: FastifyReply;
}

const Call = createParamDecorator((_: unknown, context): WriteCall => {
  const request = context.switchToHttp().getRequest<FastifyRequest>();
  const reply = context.switchToHttp().getResponse<FastifyReply>();
  return { anchor: anchorIn(context), query: parseInput(WriteQuery, request.query), request, reply };
});

@ApiTags('cps-data')
@Versioned()
@ApiQuery({ type: WriteQuery })
@Controller(ANCHOR)
export class WriteController {
  constructor(private readonly writer: DataWriter) {}

  @Post('nodes')
  @TakesData()
  @ApiOperation({ summary: 'Add nodes' })
  add(@Call() call: WriteCall): Promise<void> {
    return this.write(call, WRITE_MODES.add);
  }

  @Put('nodes')
  @TakesData()
  @ApiOperation({ summary: 'Replace nodes, with all below them' })
  replace(@Call() call: WriteCall): Promise<void> {
    return this.write(call, WRITE_MODES.replace);
  }

  @Patch('nodes')
  @TakesData()
  @ApiOperation({ summary: 'Merge into existing nodes' })
  merge(@Call() call: WriteCall): Promise<void> {
    return this.write(call, WRITE_MODES.merge);
  }

  @Delete('nodes')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Delete a node, a list, a leaf or everything' })
  remove(@Call() call: WriteCall): Promise<void> {
    return this.delete(call, false);
  }

  @Post('list-nodes')
  @TakesData()
  @ApiOperation({ summary: 'Add list entries' })
  addEntries(@Call() call: WriteCall): Promise<void> {
    return this.write(call, WRITE_MODES.addEntries);
  }

  @Put('list-nodes')
  @TakesData()
  @ApiOperation({ summary: 'Replace a whole list' })
  replaceEntries(@Call() call: WriteCall): Promise<void> {
    return this.write(call, WRITE_MODES.replaceEntries);
  }

  @Delete('list-nodes')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Delete a list or one entry' })
  removeEntries(@Call() call: WriteCall): Promise<void> {
    return this.delete(call, true);
  }

  private async write({ anchor, query, request, reply }: WriteCall, mode: WriteMode): Promise<void> {
    await this.writer.write(anchor, query.xpath ?? '/', bodyContent(request), mode, optionsOf(query));
    if (query['dry-run']) void reply.status(200);
  }

  private async delete({ anchor, query, reply }: WriteCall, onlyLists: boolean): Promise<void> {
    // A script whose variable is unset must not empty the anchor.
    if (query.xpath?.trim() === '') throw invalid('The xpath is empty; write / to delete everything');
    await this.writer.remove(anchor, query.xpath ?? '/', optionsOf(query), onlyLists);
    if (query['dry-run']) void reply.status(200);
  }
}
