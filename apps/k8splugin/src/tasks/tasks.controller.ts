import { Controller, Get, Param } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Task, Tasks } from './tasks';

export const statusOf = ({ outcome }: Task): string =>
  outcome ? (outcome.error ? 'Failed' : 'Succeeded') : 'Running';

@ApiTags('instances')
@Controller('v1/task')
export class TasksController {
  constructor(private readonly tasks: Tasks) {}

  @Get(':id')
  @ApiOperation({ summary: 'How a request that was answered with a task-id has gone' })
  async get(@Param('id') id: string): Promise<object> {
    const task = await this.tasks.get(id);
    const { result, error } = task.outcome ?? {};
    return {
      'task-id': id,
      'instance-id': task.instanceId,
      status: statusOf(task),
      result,
      error: error?.message,
    };
  }
}
