import { applyDecorators, Body, Controller, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { ASLCM } from '@trunkline/contracts';
import { ChoiceField, Origin, Parsed, parseInput, Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { ListQuery, paged } from '../listing';
import { type Command, toOccurrence } from './operation';
import { OperationIntake } from './operation-intake';
import { OperationRepository } from './operation.repository';

class Cancellation {
  @ChoiceField(['GRACEFUL', 'FORCEFUL']) cancelMode?: string;
}

const Task = (command: Command, status: number, summary: string): MethodDecorator =>
  applyDecorators(
    Post(`:id/${command}`),
    HttpCode(status),
    Route({ access: 'operator' }),
    ApiOperation({ summary }),
  );

@ApiTags('operations')
@Controller(`${ASLCM}/as_lcm_op_occs`)
export class OperationsController {
  constructor(
    private readonly operations: OperationRepository,
    private readonly intake: OperationIntake,
  ) {}

  @Get()
  @ApiOperation({ summary: 'List operation occurrences' })
  async list(
    @Query(Parsed) query: ListQuery,
    @Origin() origin: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object[]> {
    const operations = await paged(query, reply, (page) => this.operations.list(query.filter, page));
    return operations.map((operation) => toOccurrence(operation, origin));
  }

  @Get(':id')
  @ApiOperation({ summary: 'An operation occurrence' })
  async get(@Param('id') id: string, @Origin() origin: string): Promise<object> {
    return toOccurrence(await this.operations.get(id), origin);
  }

  @Task('retry', 202, "Try an instance's latest operation again after it has failed")
  async retry(@Param('id') id: string): Promise<void> {
    await this.intake.command(id, 'retry');
  }

  @Task('rollback', 202, 'Bring the instance back to how it was before an operation that is FAILED_TEMP')
  async rollback(@Param('id') id: string): Promise<void> {
    await this.intake.command(id, 'rollback');
  }

  @Task('fail', 200, 'Give up an operation that is FAILED_TEMP, leaving things as they are')
  async fail(@Param('id') id: string, @Origin() origin: string): Promise<object> {
    return toOccurrence(await this.intake.command(id, 'fail'), origin);
  }

  @Task('cancel', 202, 'Stop a running operation, which is then FAILED_TEMP')
  async cancel(@Param('id') id: string, @Body() body: unknown): Promise<void> {
    await this.intake.command(id, 'cancel', parseInput(Cancellation, body ?? {}).cancelMode ?? 'GRACEFUL');
  }
}
