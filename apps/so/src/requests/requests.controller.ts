import { applyDecorators, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { RequestCommand } from '@trunkline/contracts';
import { asList, ChoiceField, FreeField, IntegerField, Parsed, Route } from '@trunkline/runtime';
import { SoError } from '../errors';
import { Executor } from '../execution/executor';
import { apiVersion, checkedRequestId, VersionHeaders } from './api-version';
import { RequestCommands } from './request-commands';
import { conditionsFor } from './request-filter';
import { STATUS_FORMATS, type StatusFormat, toWireStatus } from './request-status';
import { RequestRepository, type StoredRequest } from './request.repository';

class RequestQuery {
  @ChoiceField(STATUS_FORMATS) format?: StatusFormat;
}

class ListQuery {
  @ChoiceField(STATUS_FORMATS) format?: StatusFormat;
  @FreeField({ description: 'key:EQUALS:value; may be repeated' }) filter?: unknown;
  @IntegerField() offset?: number;
  @IntegerField({ min: 1 }) limit?: number;
}

const Command = (command: RequestCommand, summary: string): MethodDecorator =>
  applyDecorators(
    Post(`:id/${command}`),
    HttpCode(202),
    Route({ access: 'operator' }),
    VersionHeaders(),
    ApiOperation({ summary }),
  );

@ApiTags('requests')
@Controller('onap/so/infra/orchestrationRequests/:version')
export class RequestsController {
  constructor(
    private readonly requests: RequestRepository,
    private readonly executor: Executor,
    private readonly commands: RequestCommands,
  ) {}

  @Get()
  @VersionHeaders()
  @ApiOperation({ summary: 'Find requests, oldest first' })
  async list(@Param('version') version: string, @Query(Parsed) query: ListQuery): Promise<object> {
    apiVersion(version, 4, 8);
    const found = await this.requests.list(conditionsFor(asList(query.filter).map(String)), query);
    return { requestList: found.map((request) => toWire(request, query.format)) };
  }

  @Get(':id')
  @VersionHeaders()
  @ApiOperation({ summary: 'A request and its status' })
  async get(
    @Param('version') version: string,
    @Param('id') id: string,
    @Query(Parsed) { format }: RequestQuery,
  ): Promise<object> {
    return toWire(await this.existing(version, id), format);
  }

  @Get(':id/steps')
  @VersionHeaders()
  @ApiOperation({ summary: "Each step of a request's plan and of its rollback" })
  async steps(@Param('version') version: string, @Param('id') id: string): Promise<object> {
    return { steps: await this.executor.timeline((await this.existing(version, id)).id) };
  }

  @Command('hold', 'Start no further step until the request is resumed')
  hold(@Param('version') version: string, @Param('id') id: string): Promise<object> {
    return this.command(version, id, 'hold');
  }

  @Command('resume', 'Go on with a held request')
  resume(@Param('version') version: string, @Param('id') id: string): Promise<object> {
    return this.command(version, id, 'resume');
  }

  @Command('cancel', 'Stop a create request and undo its steps in reverse')
  cancel(@Param('version') version: string, @Param('id') id: string): Promise<object> {
    return this.command(version, id, 'cancel');
  }

  private async command(version: string, id: string, command: RequestCommand): Promise<object> {
    const request = await this.existing(version, id);
    return toWire(await this.commands.give(request.id, command), undefined);
  }

  private async existing(version: string, id: string): Promise<StoredRequest> {
    apiVersion(version, 4, 8);
    const request = await this.requests.find(checkedRequestId(id));
    if (!request) throw new SoError('notFound', 'SVC2000', `There is no request with the id ${id}`);
    return request;
  }
}

function toWire(stored: StoredRequest, format: StatusFormat | undefined): object {
  const references = Object.entries(stored.attributes).filter(([name]) =>
    /Instance(Id|Name)$|^requestorId$/.test(name),
  );
  return {
    request: {
      requestId: stored.id,
      startTime: stored.startedAt.toUTCString(),
      finishTime: stored.finishedAt?.toUTCString(),
      requestScope: stored.scope,
      requestType: stored.action,
      requestDetails: stored.details,
      instanceReferences: Object.fromEntries(references),
      requestStatus: { ...toWireStatus(stored.status, format), timestamp: stored.modifiedAt.toUTCString() },
      pointOfNoReturn: stored.noReturn ?? undefined,
    },
  };
}
