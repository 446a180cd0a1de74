import { Body, Controller, Delete, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Origin, Parsed, Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { OrderEngine } from '../orders/order-engine';
import { OrderRepository } from '../orders/order.repository';
import { BASE_PATH, FieldsQuery, project, rowsOf, sendList } from './listing';
import { readOrder } from './order-reader';
import { writeOrder } from './order-writer';
import { OrderInput, OrderQuery } from './order.dto';

@ApiTags('serviceOrder')
@Controller(`${BASE_PATH}/serviceOrder`)
export class OrderController {
  constructor(
    private readonly engine: OrderEngine,
    private readonly orders: OrderRepository,
  ) {}

  @Post()
  @Route({ access: 'orderer' })
  @ApiOperation({ summary: 'Place an order' })
  async place(
    @Body(Parsed) input: OrderInput,
    @Origin() origin: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const order = readOrder(input);
    await this.engine.place(order);
    void reply
      .status(201)
      .header('location', `${origin}/${BASE_PATH}/serviceOrder/${order.id}`)
      .send(writeOrder(order));
  }

  @Get()
  @ApiOperation({ summary: 'List orders, oldest first' })
  async list(@Query(Parsed) query: OrderQuery, @Res() reply: FastifyReply): Promise<void> {
    const { externalId, state, description } = query;
    const filter = {
      externalId,
      state,
      description,
      placedAfter: query['orderDate.gt'],
      placedBefore: query['orderDate.lt'],
    };
    const { orders, total } = await this.orders.list(filter, rowsOf(query));
    sendList(reply, orders.map(writeOrder), total, query.fields);
  }

  @Get(':id')
  @ApiOperation({ summary: 'An order, with its state and messages' })
  async get(
    @Param('id') id: string,
    @Query(Parsed) { fields }: FieldsQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const order = await this.orders.find(id);
    void (order ? reply.send(project(writeOrder(order), fields)) : reply.status(404).send());
  }

  @Delete(':id')
  @HttpCode(204)
  @Route({ access: 'orderer' })
  @ApiOperation({ summary: 'Remove the record of an order that has ended; its services stay' })
  forget(@Param('id') id: string): Promise<void> {
    return this.engine.forget(id);
  }
}
