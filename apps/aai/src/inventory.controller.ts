import { Body, Controller, Delete, Get, Patch, Post, Put, Req, Res } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { asRecord, asText, MEBIBYTE, Parsed, Route } from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { AaiError } from './errors';
import { InventoryReader } from './reading/inventory-reader';
import { servedVersion } from './versions';
import { BulkInput } from './writing/bulk.dto';
import { InventoryWriter } from './writing/inventory-writer';
import type { RawOperation } from './writing/operation';

const WRITE = { access: 'operator', maxBytes: 4 * MEBIBYTE } as const;
const URI = ApiParam({ name: 'path', type: String, example: 'business/customers/customer/generic' });

@ApiTags('inventory')
@ApiParam({ name: 'version', example: 'v27' })
@ApiHeader({ name: 'X-FromAppId', required: true })
@ApiHeader({ name: 'X-TransactionId', required: true })
@Controller('aai/:version')
export class InventoryController {
  constructor(
    private readonly reader: InventoryReader,
    private readonly writer: InventoryWriter,
  ) {}

  @Post('bulk/single-transaction')
  @Route(WRITE)
  @ApiOperation({ summary: 'Up to 30 operations, all or nothing' })
  async bulk(@Req() request: FastifyRequest, @Body(Parsed) { operations }: BulkInput): Promise<object> {
    return { 'operation-responses': await this.writer.bulk(callOf(request).source, operations) };
  }

  @Get('*')
  @URI
  @ApiOperation({ summary: 'Read a node, a plural, a relationship-list or a /nodes query' })
  async read(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { body, headers } = await this.reader.read(
      request.url,
      callOf(request).version,
      request.caller.isService,
    );
    void reply.headers(headers).send(body);
  }

  @Put('*')
  @URI
  @Route(WRITE)
  @ApiOperation({ summary: 'Create or replace a node, or add a relationship' })
  put(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.write('put', request, reply);
  }

  @Patch('*')
  @URI
  @Route(WRITE)
  @ApiOperation({ summary: 'Change some properties of a node' })
  patch(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.write('patch', request, reply);
  }

  @Post('*')
  @URI
  @Route(WRITE)
  @ApiOperation({ summary: 'PATCH, for clients that send X-HTTP-Method-Override' })
  override(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    if (asText(request.headers['x-http-method-override'])?.toUpperCase() !== 'PATCH') {
      throw new AaiError(3100, 'POST needs X-HTTP-Method-Override: PATCH');
    }
    return this.write('patch', request, reply);
  }

  @Delete('*')
  @URI
  @Route(WRITE)
  @ApiOperation({ summary: 'Delete a node at its ?resource-version=, or a relationship' })
  delete(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.write('delete', request, reply);
  }

  private async write(
    action: RawOperation['action'],
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<void> {
    const status = await this.writer.write(callOf(request).source, {
      action,
      uri: request.url,
      body: request.body,
    });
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

/** Checks what every call must have. */
function callOf({ headers, params }: FastifyRequest): { version: string; source: string } {
  const version = servedVersion(asText(asRecord(params).version) ?? '');
  const source = asText(headers['x-fromappid'] ?? headers['x-onap-partnername']);
  if (!source) throw new AaiError(4009, 'send X-FromAppId or X-ONAP-PartnerName');
  if (
    !['x-transactionid', 'x-onap-requestid', 'x-ecomp-requestid', 'x-requestid'].some((name) => headers[name])
  ) {
    throw new AaiError(4010, 'send X-TransactionId or X-ONAP-RequestID');
  }
  return { version, source };
}
