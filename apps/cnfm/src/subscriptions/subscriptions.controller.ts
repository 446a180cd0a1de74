import { randomUUID } from 'node:crypto';
import { Body, Controller, Delete, Get, HttpCode, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { ASLCM } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { type Subscriber, Subscribers } from '@trunkline/kubernetes';
import {
  asList,
  asRecord,
  asText,
  DomainError,
  type Fields,
  Origin,
  Parsed,
  Route,
  toText,
} from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { subscriptionLink } from '../links';
import { ListQuery, paged } from '../listing';
import { NOTIFICATION_TYPES, SCOPE, type Subscription, SubscriptionRequest } from './subscription';

@ApiTags('subscriptions')
@Controller(`${ASLCM}/subscriptions`)
export class SubscriptionsController {
  constructor(
    private readonly subscribers: Subscribers,
    private readonly database: Database,
  ) {}

  @Post()
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Be notified of instances and operations' })
  async add(
    @Body(Parsed) body: SubscriptionRequest,
    @Origin() origin: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const { filter, verbosity = 'FULL' } = body;
    const stray = asList(filter?.notificationTypes).find(
      (type) => !NOTIFICATION_TYPES.some((known) => known === type),
    );
    if (stray !== undefined)
      throw new DomainError(
        'invalid',
        `filter.notificationTypes takes ${NOTIFICATION_TYPES.join(', ')}, not ${toText(stray)}`,
      );
    const { url, shown } = await this.subscribers.checked('callbackUri', body.callbackUri);
    const subscriber = { id: randomUUID(), details: { callbackUri: shown, filter, verbosity, origin } };
    await this.subscribers.save(SCOPE, subscriber, Object.assign(url, credentialsIn(body.authentication)));
    void reply.header('location', subscriptionLink(origin, subscriber.id).href);
    return toWire(subscriber, origin);
  }

  @Get()
  @ApiOperation({ summary: 'List subscriptions' })
  async list(
    @Query(Parsed) query: ListQuery,
    @Origin() origin: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object[]> {
    if (query.filter) throw new DomainError('invalid', 'Subscriptions cannot be filtered');
    const subscribers = await paged(query, reply, (page) => this.subscribers.list<Subscription>(SCOPE, page));
    return subscribers.map((subscriber) => toWire(subscriber, origin));
  }

  @Get(':id')
  @ApiOperation({ summary: 'A subscription' })
  async get(@Param('id') id: string, @Origin() origin: string): Promise<object> {
    return toWire(await this.subscribers.get(SCOPE, id), origin);
  }

  @Delete(':id')
  @HttpCode(204)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'End a subscription' })
  async remove(@Param('id') id: string): Promise<void> {
    await this.subscribers.get(SCOPE, id);
    await this.database.transaction((transaction) => this.subscribers.remove(transaction, SCOPE, id));
  }
}

function credentialsIn(authentication: Fields | undefined): { username?: string; password?: string } {
  if (!authentication) return {};
  const { userName, password } = asRecord(authentication.paramsBasic);
  if (!asList(authentication.authType).includes('BASIC') || !asText(userName))
    throw new DomainError('invalid', 'authentication needs the authType BASIC and paramsBasic.userName');
  return {
    username: encodeURIComponent(asText(userName) ?? ''),
    password: encodeURIComponent(asText(password) ?? ''),
  };
}

function toWire({ id, details }: Subscriber<Subscription>, origin: string): object {
  const { callbackUri, filter, verbosity } = details;
  return { id, callbackUri, filter, verbosity, _links: { self: subscriptionLink(origin, id) } };
}
