import { Injectable } from '@nestjs/common';
import { readArchive } from '@trunkline/archive';
import { DomainError, type Fields } from '@trunkline/runtime';
import { PartRepository, templateKey } from '../bundles/part.repository';
import { required } from '../bundles/routes';
import { Deployer } from '../instances/deployer';
import type { Instance } from '../instances/instance';
import { InstanceRepository } from '../instances/instance.repository';
import { bundleOf } from '../instances/setups';
import { type Done, type TaskKind, Tasks } from '../tasks/tasks';
import {
  type Config,
  type ConfigVersion,
  currentOf,
  isApplied,
  listed,
  named,
  taggedIn,
  versionOf,
  versionTagged,
  withdrawn,
  withVersion,
} from './config';
import { type Dialect, toConfigResult } from './config-mapper';
import { ConfigRepository } from './config.repository';

interface Written {
  name: string;
  templateName?: string;
  description?: string;
  values?: Fields;
}

/** Without a name, a tag or a rollback is about all of the instance's configurations. */
export type ConfigCommand =
  | ({ action: 'create' | 'update' } & Written)
  | { action: 'withdraw' | 'erase' | 'forget'; name: string }
  | { action: 'tag'; name?: string; tag: string }
  | { action: 'rollback'; name?: string; tag?: string; version?: string };

/** Day-2 configuration. A change is recorded only once the cluster has taken it, and undone there if it has not. */
@Injectable()
export class ConfigTasks {
  readonly command: TaskKind<ConfigCommand & { dialect: Dialect }>;

  constructor(
    private readonly instances: InstanceRepository,
    private readonly configs: ConfigRepository,
    private readonly parts: PartRepository,
    private readonly deployer: Deployer,
    tasks: Tasks,
  ) {
    this.command = tasks.define('configure', (id, command: ConfigCommand & { dialect: Dialect }) =>
      this.carryOut(id, command, command.dialect),
    );
  }

  private async carryOut(id: string, command: ConfigCommand, dialect: Dialect): Promise<Done> {
    const instance = await this.instances.running(id);
    const { setup } = instance;
    const read = await this.configs.of(id);
    const subjects = await this.changedBy(command, instance, listed(read));
    const isRecordOnly = command.action === 'tag' || command.action === 'forget';
    const changed = isRecordOnly
      ? subjects
      : await Promise.all(subjects.map((each) => this.deployer.rendered(id, setup, each)));
    const byName = new Map([...read, ...changed].map((config) => [config.name, config]));
    if (command.action === 'erase') byName.delete(command.name);
    const configs = [...byName.values()];
    if (!isRecordOnly) await this.deployer.change(id, { setup, configs: read }, { setup, configs });

    const results = changed.map((config) => ({
      ...toConfigResult(instance, config, dialect),
      ...('tag' in command && { 'config-tag': command.tag }),
    }));
    return {
      result: results.length === 1 ? results[0] : { 'instance-id': id, configs: results },
      writes: (transaction) => this.configs.save(transaction, id, read, configs),
    };
  }

  private async changedBy(command: ConfigCommand, instance: Instance, configs: Config[]): Promise<Config[]> {
    if (command.action === 'create') {
      const { name } = command;
      const present = configs.find((config) => config.name === name);
      if (present && isApplied(present))
        throw new DomainError('conflict', `The configuration ${name} already exists`);
      const version = await this.versionFor(instance, command);
      return [withVersion(present ?? { name, current: 0, versions: [], tags: [], objects: [] }, version)];
    }
    const chosen = command.name === undefined ? configs : [named(configs, command.name)];
    const [first] = chosen;
    if (!first) throw new DomainError('notFound', 'The instance has no configurations');
    switch (command.action) {
      case 'update':
        return [withVersion(first, await this.versionFor(instance, command, currentOf(first)))];
      case 'withdraw':
      case 'erase':
        return [withdrawn(first)];
      case 'forget':
        return [{ ...first, isForgotten: true }];
      case 'tag':
        return chosen.map((config) => ({
          ...config,
          tags: [...config.tags.filter(([tag]) => tag !== command.tag), [command.tag, config.current]],
        }));
      case 'rollback':
        return rolledBack(chosen, first, command);
    }
  }

  private async versionFor(
    { id, setup }: Instance,
    given: Written,
    before?: ConfigVersion,
  ): Promise<Omit<ConfigVersion, 'number'>> {
    const templateName = required('template-name', given.templateName || before?.templateName);
    const content = await this.parts.contentOf(templateKey(bundleOf(setup.request), templateName));
    const isChart = content && (await readArchive(content)).has('Chart.yaml');
    return {
      templateName,
      description: given.description ?? before?.description ?? '',
      values: given.values ?? {},
      method: content ? (isChart ? 'chart' : 'files') : 'values',
      content: content && (await this.instances.keep(id, content)),
    };
  }
}

function rolledBack(
  configs: Config[],
  first: Config,
  { tag, version }: { tag?: string; version?: string },
): Config[] {
  if (tag === undefined) {
    if (configs.length > 1)
      throw new DomainError('invalid', 'The instance has several configurations; config-name must say which');
    return [{ ...first, current: versionOf(first, version ?? '').number }];
  }
  if (configs.every((config) => taggedIn(config, tag) === undefined)) versionTagged(first, tag);
  // One that was made after the tag is withdrawn. Its versions stay.
  return configs.map((config) => {
    const current = taggedIn(config, tag);
    return current === undefined ? withdrawn(config) : { ...config, current };
  });
}
