import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Database } from '@trunkline/database';
import { type Subscriber, Subscribers } from '@trunkline/kubernetes';
import { DomainError, IntegerField, MapField, PageQuery, Parsed, TextField } from '@trunkline/runtime';
import { Name } from '../bundles/bundle.dto';
import { required } from '../bundles/routes';
import { InstanceRepository } from '../instances/instance.repository';
import { Change } from '../tasks/task-calls';
import { scopeOf, type Subscription } from './notices';

class SubscriptionInput {
  @Name() name?: string;
  @TextField({ required: true }) 'callback-url'!: string;
  @IntegerField({ description: 'Seconds' }) 'min-notify-interval'?: number;
  @MapField({ description: 'Sent back with each notification' }) metadata?: Record<string, unknown>;
}

const toWire = ({ id, details }: Subscriber<Subscription>): object => ({ name: id, ...details });

@ApiTags('status')
@Controller('v1/instance/:id/status/subscription')
export class SubscriptionsController {
  constructor(
    private readonly subscribers: Subscribers,
    private readonly instances: InstanceRepository,
    private readonly database: Database,
  ) {}

  @Change(Post(), 201, "Be called back when the instance's objects change")
  add(@Param('id') id: string, @Body(Parsed) input: SubscriptionInput): Promise<object> {
    return this.save(id, required('name', input.name), input, false);
  }

  @Change(Put(':name'), 200, 'Change a subscription')
  async replace(
    @Param('id') id: string,
    @Param('name') name: string,
    @Body(Parsed) input: SubscriptionInput,
  ): Promise<object> {
    await this.subscribers.get(scopeOf(id), name);
    return this.save(id, name, input, true);
  }

  @Get()
  @ApiOperation({ summary: "List an instance's subscriptions" })
  async list(@Param('id') id: string, @Query(Parsed) page: PageQuery): Promise<object[]> {
    await this.instances.get(id);
    return (await this.subscribers.list<Subscription>(scopeOf(id), page)).map(toWire);
  }

  @Get(':name')
  @ApiOperation({ summary: 'A subscription' })
  async get(@Param('id') id: string, @Param('name') name: string): Promise<object> {
    return toWire(await this.subscribers.get(scopeOf(id), name));
  }

  @Change(Delete(':name'), 202, 'End a subscription')
  async remove(@Param('id') id: string, @Param('name') name: string): Promise<void> {
    await this.subscribers.get(scopeOf(id), name);
    await this.database.transaction((transaction) => this.subscribers.remove(transaction, scopeOf(id), name));
  }

  private async save(
    instanceId: string,
    name: string,
    input: SubscriptionInput,
    mayReplace: boolean,
  ): Promise<object> {
    await this.instances.get(instanceId);
    const { url, shown } = await this.subscribers.checked('callback-url', input['callback-url']);
    const details = {
      'callback-url': shown,
      'min-notify-interval': input['min-notify-interval'] ?? 0,
      metadata: input.metadata,
    };
    if (!(await this.subscribers.save(scopeOf(instanceId), { id: name, details }, url, mayReplace)))
      throw new DomainError('conflict', `The subscription ${name} already exists`);
    return toWire({ id: name, details });
  }
}
