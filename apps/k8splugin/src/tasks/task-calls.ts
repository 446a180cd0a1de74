import { applyDecorators, HttpCode, Injectable, Res } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { IDEMPOTENCY_HEADER } from '@trunkline/contracts';
import { asText, originOf, Route } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import { type TaskKind, Tasks } from './tasks';

/** Within the minute after which clients and proxies commonly give up. */
const MAX_WAIT_SECONDS = 50;

export const Reply = (): ParameterDecorator => Res({ passthrough: true });

/** A route that changes an instance, which is an operator's work. */
export const Change = (route: MethodDecorator, status: number, summary: string): MethodDecorator =>
  applyDecorators(route, HttpCode(status), Route({ access: 'operator' }), ApiOperation({ summary }));

/** Serves a request by a task. */
@Injectable()
export class TaskCalls {
  constructor(private readonly tasks: Tasks) {}

  /** Resolves to the task's result. If that takes too long, the answer is 202 with where to look for it. */
  async answer<Input>(
    reply: FastifyReply,
    kind: TaskKind<Input>,
    instanceId: string,
    input: Input,
  ): Promise<unknown> {
    const { headers } = reply.request;
    const wait = Number(/\bwait=(\d+)/.exec(asText(headers.prefer) ?? '')?.[1] ?? MAX_WAIT_SECONDS);
    const id = await this.tasks.submit(kind, instanceId, input, asText(headers[IDEMPOTENCY_HEADER]));
    const outcome = await this.tasks.outcomeOf(id, Math.min(wait, MAX_WAIT_SECONDS) * 1000);
    if (outcome) return outcome.result;
    void reply
      .status(202)
      .headers({ 'retry-after': '1', location: `${originOf(reply.request)}/v1/task/${id}` });
    return { id: instanceId, 'task-id': id };
  }
}
