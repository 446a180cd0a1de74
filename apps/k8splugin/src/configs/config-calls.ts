import { Injectable } from '@nestjs/common';
import { asRecord, DomainError, parseInput } from '@trunkline/runtime';
import type { FastifyReply } from 'fastify';
import type { BundleKey } from '../bundles/bundle.dto';
import { PartRepository, profileKey } from '../bundles/part.repository';
import { InstanceRepository } from '../instances/instance.repository';
import { TaskCalls } from '../tasks/task-calls';
import { type Config, listed } from './config';
import { type Dialect, InstanceChoice } from './config-mapper';
import { type ConfigCommand, ConfigTasks } from './config-tasks';
import { ConfigRepository } from './config.repository';

type Path = { id: string } | (BundleKey & { id?: undefined; profile: string });

/** Serves a request about configurations, whether its path names an instance or a profile. */
@Injectable()
export class ConfigCalls {
  constructor(
    private readonly calls: TaskCalls,
    private readonly tasks: ConfigTasks,
    private readonly configs: ConfigRepository,
    private readonly instances: InstanceRepository,
    private readonly parts: PartRepository,
  ) {}

  async change(reply: FastifyReply, command: ConfigCommand): Promise<unknown> {
    const { id, dialect } = await this.instanceOf(reply);
    return this.calls.answer(reply, this.tasks.command, id, { ...command, dialect });
  }

  async read(reply: FastifyReply): Promise<{ configs: Config[]; dialect: Dialect }> {
    const { id, dialect } = await this.instanceOf(reply);
    return { configs: listed(await this.configs.of(id)), dialect };
  }

  /** A change never goes to every instance of a profile: it has one, or the request says which. */
  private async instanceOf({ request }: FastifyReply): Promise<{ id: string; dialect: Dialect }> {
    const path = request.params as Path;
    if (path.id !== undefined) return { id: (await this.instances.get(path.id)).id, dialect: 'instance' };

    await this.parts.get(profileKey(path, path.profile));
    const choice = parseInput(InstanceChoice, { ...asRecord(request.body), ...asRecord(request.query) });
    const wanted = choice['instance-id'] ?? choice['vnf-instance-id'];
    const all = await this.instances.list({
      'rb-name': path.rbName,
      'rb-version': path.rbVersion,
      'profile-name': path.profile,
    });
    const ids = all
      .filter(({ id, setup }) => !wanted || id === wanted || setup.request['vnf-id'] === wanted)
      .map(({ id }) => id);
    const [id, other] = ids;
    if (id === undefined)
      throw new DomainError('notFound', `The profile ${path.profile} has no instance ${wanted ?? ''}`.trim());
    if (other === undefined) return { id, dialect: 'profile' };
    throw new DomainError(
      'conflict',
      `The profile ${path.profile} has the instances ${ids.slice(0, 10).join(', ')}; instance-id must say which`,
    );
  }
}
