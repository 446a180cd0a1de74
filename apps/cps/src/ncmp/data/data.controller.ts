import {
  applyDecorators,
  Body,
  Controller,
  Delete,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Req,
  Res,
} from '@nestjs/common';
import { ApiBody, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import { parsePath } from '@trunkline/cps-path';
import {
  asRecord,
  BooleanField,
  ChoiceField,
  decodeText,
  DomainError,
  FreeField,
  ListField,
  MEBIBYTE,
  Parsed,
  parseInput,
  Route,
  TextField,
  toText,
} from '@trunkline/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalid } from '../../errors';
import { answer, JSON_TYPE } from '../../http/answer';
import { DataReader } from '../../reading/data-reader';
import { ObjectWriter } from '../../reading/node-writers';
import { type DataCall, DmiClient } from '../dmi/dmi-client';
import { Handles } from '../handles/handles';
import { idsIn } from '../handles/registration.dto';
import { CachedData } from './cached-data';
import { DeferredReads } from './deferred-reads';

const CACHED = 'ncmp-datastore:operational';
const RUNNING = 'ncmp-datastore:passthrough-running';
const PASS_THROUGH = ['ncmp-datastore:passthrough-operational', RUNNING];
const MAX_TARGETS = 200;
const DATA = 'ch/:handle/data/ds/:store';

class DataQuery {
  @TextField({ description: "The plugin's own path; for the cached copy, an xpath" })
  resourceIdentifier?: string;
  @TextField() options?: string;
  @TextField({ description: 'Answer with a request id, and send the result here' }) topic?: string;
  @BooleanField() 'include-descendants'?: boolean;
  @TextField() 'cps-path'?: string;
}

class OperationInput {
  @ChoiceField(['read'], { required: true }) operation!: string;
  @TextField({ required: true }) operationId!: string;
  @ChoiceField(PASS_THROUGH, { required: true }) datastore!: string;
  @TextField() resourceIdentifier?: string;
  @TextField() options?: string;
  @FreeField({ required: true, description: 'A list of ids or alternate ids' }) targetIds!: unknown;
}

class BatchInput {
  @ListField(OperationInput, { required: true, maxItems: 500 }) operations!: OperationInput[];
}

class BatchQuery {
  @TextField({ required: true }) topic!: string;
}

const Writes = (summary: string): MethodDecorator =>
  applyDecorators(
    Route({ access: 'operator', raw: true, maxBytes: 8 * MEBIBYTE }),
    ApiQuery({ name: 'resourceIdentifier' }),
    ApiBody({ required: false, schema: { type: 'object' } }),
    ApiOperation({ summary }),
  );

const depthOf = (query: DataQuery): number => (query['include-descendants'] ? Infinity : 0);

@ApiTags('ncmp')
@Controller('ncmp/v1')
export class DataController {
  constructor(
    private readonly handles: Handles,
    private readonly dmi: DmiClient,
    private readonly cache: CachedData,
    private readonly deferred: DeferredReads,
    private readonly reader: DataReader,
  ) {}

  @Get(DATA)
  @ApiOperation({ summary: 'Read from the device, or from the cached copy' })
  async read(
    @Param('handle') reference: string,
    @Param('store') store: string,
    @Query(Parsed) query: DataQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    const { resourceIdentifier, options, topic } = query;
    if (store === CACHED && topic === undefined) {
      const anchor = this.cache.anchorFor(await this.handles.get(reference));
      return answer(
        reply,
        JSON_TYPE,
        await this.reader.get(anchor, resourceIdentifier ?? '/', depthOf(query), new ObjectWriter()),
      );
    }
    if (!PASS_THROUGH.includes(store))
      throw invalid(`The datastore must be ${PASS_THROUGH.join(' or ')}, or without a topic ${CACHED}`);
    const handle = await this.handles.ready(reference);
    if (topic !== undefined)
      return this.deferred.request(topic, [{ reference, store, resourceIdentifier, options }]);
    const bytes = await this.dmi.data(handle, { operation: 'read', store, resourceIdentifier, options });
    void reply.type(JSON_TYPE);
    return bytes;
  }

  @Get(`${DATA}/query`)
  @ApiOperation({ summary: 'Find nodes in the cached copy by CPS path' })
  async query(
    @Param('handle') reference: string,
    @Param('store') store: string,
    @Query(Parsed) query: DataQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<unknown> {
    if (store !== CACHED || query.topic !== undefined)
      throw invalid(`Only ${CACHED} can be queried, and without a topic`);
    const anchor = this.cache.anchorFor(await this.handles.get(reference));
    return answer(
      reply,
      JSON_TYPE,
      await this.reader.query(anchor, parsePath(query['cps-path'] ?? '/'), depthOf(query), false),
    );
  }

  @Post('data')
  @HttpCode(200)
  @Route({ access: 'operator', maxBytes: 4 * MEBIBYTE })
  @ApiOperation({ summary: 'Read from many devices. The results go to the topic' })
  batch(@Query(Parsed) { topic }: BatchQuery, @Body(Parsed) { operations }: BatchInput): Promise<object> {
    const reads = operations.flatMap(
      ({ operationId, datastore: store, resourceIdentifier, options, targetIds }) => {
        const references = idsIn('targetIds', targetIds);
        if (references.length > MAX_TARGETS)
          throw new DomainError(
            'tooLarge',
            `The operation ${operationId} has more than ${MAX_TARGETS} targets`,
          );
        return references.map((reference) => ({
          reference,
          operationId,
          store,
          resourceIdentifier,
          options,
        }));
      },
    );
    return this.deferred.request(topic, reads);
  }

  @Post(DATA)
  @Writes('Create data on the device')
  create(@Req() request: FastifyRequest): Promise<void> {
    return this.write('create', request);
  }

  @Put(DATA)
  @Writes('Replace data on the device')
  update(@Req() request: FastifyRequest): Promise<void> {
    return this.write('update', request);
  }

  @Patch(DATA)
  @Writes('Patch data on the device')
  patch(@Req() request: FastifyRequest): Promise<void> {
    return this.write('patch', request);
  }

  @Delete(DATA)
  @HttpCode(204)
  @Writes('Delete data on the device')
  delete(@Req() request: FastifyRequest): Promise<void> {
    return this.write('delete', request);
  }

  private async write(
    operation: DataCall['operation'],
    { params, query, body, headers }: FastifyRequest,
  ): Promise<void> {
    const { handle: reference, store } = asRecord(params);
    const { resourceIdentifier } = parseInput(DataQuery, query);
    if (store !== RUNNING) throw invalid(`Only ${RUNNING} can be written`);
    if (!resourceIdentifier) throw invalid('resourceIdentifier is required');
    const handle = await this.handles.ready(toText(reference));
    const data = Buffer.isBuffer(body) && body.length > 0 ? decodeText(body) : undefined;
    await this.dmi.data(handle, {
      operation,
      store,
      resourceIdentifier,
      data,
      dataType: headers['content-type'] ?? JSON_TYPE,
    });
    await this.cache.afterWrite(handle);
  }
}
