import { applyDecorators, Controller, Delete, Get, Patch, Post, Put, Req, Res } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiParam, ApiQuery, ApiTags } from '@nestjs/swagger';
import { asText, Route } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { callOf, InventoryApi, WRITE } from './call';
import { AaiError } from './errors';
import { InventoryReader, type ReadResult } from './reading/inventory-reader';
import { InventoryWriter } from './writing/inventory-writer';
import type { RawOperation } from './writing/operation';
import { readJsonOrXml, toXml, wantsXml } from './xml/xml-body';

const URI = ApiParam({ name: 'path', type: String, example: 'business/customers/customer/generic' });

/** The body arrives as bytes, because it may be XML. */
const NodeBody = (): MethodDecorator =>
  applyDecorators(
    Route({ ...WRITE, upload: true }),
    ApiConsumes('application/json', 'application/xml'),
    ApiBody({ required: false, schema: { type: 'object' } }),
  );

@InventoryApi()
@Controller('aai/:version')
export class InventoryController {
  constructor(
    private readonly reader: InventoryReader,
    private readonly writer: InventoryWriter,
  ) {}

  @Get('search/nodes-query')
  @ApiQuery({ name: 'search-node-type', example: 'generic-vnf' })
  @ApiQuery({ name: 'filter', required: false, isArray: true, example: ['vnf-name:EXISTS:'] })
  @ApiOperation({ summary: 'Links to the nodes of a type that pass all filters' })
  async nodesQuery(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { version } = callOf(request);
    send(request, reply, version, await this.reader.nodesQuery(request.url, version));
  }

  @Get('*')
  @URI
  @ApiOperation({
    summary:
      'Read a node or a plural, also under /nodes; after a node: relationship-list, related-to, topology or dependents',
  })
  async read(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { version } = callOf(request);
    send(request, reply, version, await this.reader.read(request.url, version, request.caller.isService));
  }

  @Put('*')
  @URI
  @NodeBody()
  @ApiOperation({ summary: 'Create or replace a node, or add a relationship' })
  put(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.write('put', request, reply);
  }

  @Patch('*')
  @URI
  @NodeBody()
  @ApiOperation({ summary: 'Change some properties of a node' })
  patch(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.write('patch', request, reply);
  }

  @Post('*')
  @URI
  @NodeBody()
  @ApiOperation({ summary: 'PATCH, for clients that send X-HTTP-Method-Override' })
  override(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    if (asText(request.headers['x-http-method-override'])?.toUpperCase() !== 'PATCH') {
      throw new AaiError(3100, 'POST needs X-HTTP-Method-Override: PATCH');
    }
    return this.write('patch', request, reply);
  }

  @Delete('*')
  @URI
  @NodeBody()
  @ApiOperation({ summary: 'Delete a node at its ?resource-version=, or a relationship' })
  delete(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.write('delete', request, reply);
  }

  private async write(
    action: RawOperation['action'],
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<void> {
    const { status, id } = await this.writer.write(callOf(request).source, {
      action,
      uri: request.url,
      body: readJsonOrXml(request.body, request.headers['content-type']),
    });
    if (id !== undefined) void reply.header('vertex-id', id);
    void reply.status(status).send();
  }
}

@ApiTags('inventory')
@Controller('aai/util/echo')
export class EchoController {
  @Get()
  @ApiOperation({ summary: 'Health, as A&AI clients probe it' })
  echo(): object {
    return { responseMessages: { responseMessage: [{ messageId: 'INF0001', text: 'Success' }] } };
  }
}

function send(
  request: FastifyRequest,
  reply: FastifyReply,
  version: string,
  { root, body, headers = {} }: ReadResult,
): void {
  void reply.headers(headers);
  if (wantsXml(request.headers.accept))
    void reply.type('application/xml; charset=utf-8').send(toXml(root, body, version));
  else void reply.send(body);
}
