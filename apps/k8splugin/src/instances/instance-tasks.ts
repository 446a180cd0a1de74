import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import { type Manner, Releases, Stopping, Subscribers } from '@trunkline/kubernetes';
import { DomainError } from '@trunkline/runtime';
import { ConfigRepository } from '../configs/config.repository';
import { scopeOf } from '../status/notices';
import { type Done, type TaskKind, Tasks } from '../tasks/tasks';
import { Deployer } from './deployer';
import { type Instance, type Setup, toInstanceResponse } from './instance';
import type { InstanceRequest } from './instance.dto';
import { InstanceRepository } from './instance.repository';
import { Setups } from './setups';

/** The life of an instance. Each of these may be done again from its start. */
@Injectable()
export class InstanceTasks {
  /** Creates the instance, or upgrades it if it is there. */
  readonly put: TaskKind<InstanceRequest>;
  readonly rollback: TaskKind<null>;
  readonly delete: TaskKind<Manner>;
  readonly test: TaskKind<null>;

  constructor(
    private readonly database: Database,
    private readonly instances: InstanceRepository,
    private readonly configs: ConfigRepository,
    private readonly setups: Setups,
    private readonly deployer: Deployer,
    private readonly releases: Releases,
    private readonly subscribers: Subscribers,
    tasks: Tasks,
  ) {
    this.put = tasks.define('put', async (id, request: InstanceRequest) => {
      const state = (await instances.find(id))?.state;
      return state === 'DONE' || state === 'DELETING'
        ? this.upgrade(await instances.running(id), request)
        : this.create(id, request);
    });
    this.rollback = tasks.define('rollback', async (id) => {
      const instance = await instances.running(id);
      if (!instance.previous)
        throw new DomainError('conflict', `The instance ${id} has no upgrade to take back`);
      return this.reshape(instance, instance.previous, null);
    });
    this.delete = tasks.define('delete', (id, manner: Manner) => this.remove(id, manner));
    this.test = tasks.define('test', async (id) => {
      await instances.running(id);
      for (const release of await releases.of('k8splugin', id)) await releases.test(release);
      return {};
    });
  }

  private async create(id: string, request: InstanceRequest): Promise<Done> {
    const { setup, chart } = await this.setups.resolve(id, request);
    const instance: Instance = { id, state: 'CREATING', setup, previous: null };
    await this.instances.save(instance);
    await this.instances.keep(id, chart);
    try {
      const release = await this.deployer.change(id, undefined, { setup, configs: [] });
      return {
        result: toInstanceResponse(instance, release),
        writes: (transaction) => this.instances.save({ ...instance, state: 'DONE' }, transaction),
      };
    } catch (error) {
      if (error instanceof Stopping) throw error;
      // What could not be removed stays visible, so that it can be deleted later.
      if ((await this.releases.of('k8splugin', id)).length > 0)
        await this.instances.save({ ...instance, state: 'CREATE-FAILED' });
      else await this.database.transaction((transaction) => this.forget(transaction, id));
      throw error;
    }
  }

  private async upgrade(instance: Instance, given: InstanceRequest): Promise<Done> {
    const { request: earlier, place } = instance.setup;
    const kept = { ...earlier, namespace: place.namespace, 'release-name': place.name };
    const { 'cloud-owner': owner, 'tenant-id': tenant, 'vnf-id': vnf, 'vf-module-id': module } = earlier;
    const links = { 'cloud-owner': owner, 'tenant-id': tenant, 'vnf-id': vnf, 'vf-module-id': module };
    const stays = (given['cloud-region'] ?? earlier['cloud-region']) === earlier['cloud-region'];
    const request: InstanceRequest = given['reuse-values']
      ? Object.assign(kept, given, {
          'override-values': { ...earlier['override-values'], ...given['override-values'] },
          values: { ...earlier.values, ...given.values },
        })
      : Object.assign(
          { 'cloud-region': earlier['cloud-region'], 'release-name': place.name },
          stays ? links : {},
          given,
        );
    const { setup, chart } = await this.setups.resolve(instance.id, request);
    await this.instances.keep(instance.id, chart);
    return this.reshape(instance, setup, instance.setup);
  }

  private async reshape(instance: Instance, setup: Setup, previous: Setup | null): Promise<Done> {
    const { id } = instance;
    const read = await this.configs.of(id);
    const configs = await Promise.all(read.map((config) => this.deployer.rendered(id, setup, config)));
    const release = await this.deployer.change(
      id,
      { setup: instance.setup, configs: read },
      { setup, configs },
    );
    return {
      result: toInstanceResponse({ id, setup }, release),
      writes: (transaction) => {
        this.configs.save(transaction, id, read, configs);
        return this.instances.save({ ...instance, setup, previous }, transaction);
      },
    };
  }

  private async remove(id: string, manner: Manner): Promise<Done> {
    const instance = await this.instances.get(id);
    await this.instances.save({ ...instance, state: 'DELETING' });
    await this.deployer.remove(id, manner, instance.setup);
    return { writes: (transaction) => this.forget(transaction, id) };
  }

  private forget(transaction: Transaction, id: string): void {
    this.instances.remove(transaction, id);
    this.subscribers.remove(transaction, scopeOf(id));
  }
}
