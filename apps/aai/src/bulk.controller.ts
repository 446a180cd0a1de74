import { Body, Controller, HttpCode, Post, Put, Req } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Parsed, Route } from '@trunkline/runtime';
import type { FastifyRequest } from 'fastify';
import { callOf, InventoryApi, WRITE } from './call';
import { BulkInput, TransactionsInput } from './writing/bulk.dto';
import { InventoryWriter } from './writing/inventory-writer';
import { ALL_ACTIONS, OlderBulk } from './writing/older-bulk';

@InventoryApi()
@Controller('aai/:version')
export class BulkController {
  constructor(
    private readonly writer: InventoryWriter,
    private readonly olderBulk: OlderBulk,
  ) {}

  @Post('bulk/single-transaction')
  @Route(WRITE)
  @ApiOperation({ summary: 'Up to 30 operations, all or nothing' })
  async bulk(@Req() request: FastifyRequest, @Body(Parsed) { operations }: BulkInput): Promise<object> {
    return { 'operation-responses': await this.writer.bulk(callOf(request).source, operations) };
  }

  @Put('bulkadd')
  @HttpCode(201)
  @Route(WRITE)
  @ApiOperation({ summary: 'Transactions of puts, each all or nothing' })
  async add(
    @Req() request: FastifyRequest,
    @Body(Parsed) { transactions }: TransactionsInput,
  ): Promise<object> {
    return { transaction: await this.olderBulk.process(callOf(request).source, transactions, ['put']) };
  }

  @Put('bulkprocess')
  @HttpCode(201)
  @Route(WRITE)
  @ApiOperation({ summary: 'Transactions of puts, patches or deletes, each all or nothing' })
  async process(
    @Req() request: FastifyRequest,
    @Body(Parsed) { transactions }: TransactionsInput,
  ): Promise<object> {
    return { transaction: await this.olderBulk.process(callOf(request).source, transactions, ALL_ACTIONS) };
  }
}
