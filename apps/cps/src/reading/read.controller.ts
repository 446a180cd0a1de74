import { Body, Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import { parsePath } from '@trunkline/cps-path';
import { Parsed, Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { AnchorName } from '../admin/anchors';
import { answer, JSON_TYPE, wantsXml, XML_TYPE } from '../http/answer';
import { RFC_7951 } from '../http/content';
import { type ApiVersion, DATASPACE, Name, NamedAnchor, Versioned } from '../http/parameters';
import { CompositeInput, CompositeQuery } from './composite-query';
import { DataReader } from './data-reader';
import { ElementWriter, ItemWriter, type NodeWriter, ObjectWriter } from './node-writers';
import { DepthQuery, depthOf, NodeQuery, PagedPathQuery, pageOf, PathQuery } from './read.dto';

function formOf({ request }: FastifyReply, version: ApiVersion): [type: string, writer: NodeWriter] {
  if (wantsXml(request)) return [XML_TYPE, new ElementWriter()];
  if (request.headers.accept?.includes(RFC_7951)) return [RFC_7951, new ObjectWriter('rfc7951')];
  return [JSON_TYPE, version === 'v3' ? new ObjectWriter() : new ItemWriter(version === 'v1')];
}

@ApiTags('cps-query')
@Versioned()
@Controller(DATASPACE)
export class ReadController {
  constructor(private readonly reader: DataReader) {}

  @Get('anchors/:anchor/node')
  @ApiOperation({ summary: 'Read a node or a list: the first match in v1, an array in v2, an object in v3' })
  async get(
    @Param('version') version: ApiVersion,
    @NamedAnchor() anchor: AnchorName,
    @Query(Parsed) query: NodeQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const [type, writer] = formOf(reply, version);
    const limit = version === 'v1' ? 1 : undefined;
    return answer(
      reply,
      type,
      await this.reader.get(anchor, query.xpath ?? '/', depthOf(query), writer, limit),
    );
  }

  @Get('anchors/:anchor/nodes/query')
  @ApiOperation({ summary: 'Find nodes by CPS path' })
  async query(
    @NamedAnchor() anchor: AnchorName,
    @Query(Parsed) query: PathQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const xml = wantsXml(reply.request);
    const text = await this.reader.query(anchor, parsePath(query['cps-path'] ?? '/'), depthOf(query), xml);
    return answer(reply, xml ? XML_TYPE : JSON_TYPE, text);
  }

  @Post('anchors/:anchor/nodes/query')
  @HttpCode(200)
  @Route({ access: 'reader' })
  @ApiOperation({ summary: 'Find nodes by a CPS path and nested conditions on what is under them' })
  @ApiBody({ type: CompositeInput })
  async queryComposite(
    @NamedAnchor() anchor: AnchorName,
    @Query(Parsed) query: DepthQuery,
    @Body() body: unknown,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const xml = wantsXml(reply.request);
    const text = await this.reader.queryComposite(anchor, new CompositeQuery(body), depthOf(query), xml);
    return answer(reply, xml ? XML_TYPE : JSON_TYPE, text);
  }

  @Get('nodes/query')
  @ApiOperation({ summary: 'Find nodes by CPS path in every anchor, paged by anchor' })
  async queryAcross(
    @Name('dataspace') dataspace: string,
    @Query(Parsed) query: PagedPathQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const path = parsePath(query['cps-path'] ?? '/');
    const anchors = await this.reader.anchorsWith(dataspace, path);
    const { page, pages } = pageOf(anchors, query);
    void reply.headers({ 'total-pages': pages, totalPages: pages, totalResults: anchors.length });
    return answer(reply, JSON_TYPE, this.reader.queryAcross(page, path, depthOf(query)));
  }
}
