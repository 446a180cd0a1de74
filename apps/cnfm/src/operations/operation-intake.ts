import { hash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { checkedNamespace, Helm, Releases } from '@trunkline/kubernetes';
import { asBoolean, asText, DomainError, type Fields } from '@trunkline/runtime';
import { Placement, tenantIn } from '../clusters/placement';
import { planItems } from '../deployment/plan-items';
import { VnfRecords } from '../deployment/vnf-records';
import { DescriptorSource } from '../instances/descriptor-source';
import type { Instance } from '../instances/instance';
import type { InstantiateAsRequest, ModifyAsRequest, TerminateAsRequest } from '../instances/instance.dto';
import { InstanceRepository } from '../instances/instance.repository';
import { explainDuplicate } from '../instances/instances';
import { type Command, COMMANDS, type Goal, isOpen, type Operation } from './operation';
import { OperationRunner } from './operation-runner';
import { OperationRepository } from './operation.repository';

export interface Call {
  instanceId: string;
  /** A call that repeats a key starts nothing. */
  key: string | undefined;
  body: unknown;
}

interface Draft {
  type: Operation['type'];
  goal: Goal;
  /** What changes at once. */
  changes?: Pick<Instance, 'name' | 'info'>;
  charts?: ReadonlyMap<string, Buffer>;
}

const conflict = (text: string): DomainError => new DomainError('conflict', text);
const undoesItself = (parameters: Fields = {}): boolean => asBoolean(parameters.rollbackOnFailure) ?? true;

/** Checks requests for operations, and commits each together with the wake-up of its instance's run. */
@Injectable()
export class OperationIntake {
  constructor(
    private readonly instances: InstanceRepository,
    private readonly operations: OperationRepository,
    private readonly runner: OperationRunner,
    private readonly placement: Placement,
    private readonly descriptors: DescriptorSource,
    private readonly records: VnfRecords,
    private readonly releases: Releases,
    private readonly helm: Helm,
  ) {}

  instantiate(call: Call, request: InstantiateAsRequest): Promise<string> {
    return this.start(call, async (instance) => {
      if (instance.deployment) throw conflict(`${instance.name} is instantiated already; PATCH updates it`);
      const parameters = { ...instance.parameters, ...request.additionalParams };
      const contents = planItems(
        instance.name,
        instance.descriptor,
        Object.assign(request, { additionalParams: parameters }),
      );
      await this.helm.check();
      const cluster = await this.placement.choose(parameters, instance.descriptor.capabilities);
      const { name, cloudOwner, regionId, tenantId } = cluster;
      const namespace = checkedNamespace(asText(parameters.namespace) || cluster.namespace);
      const tenant = tenantIn(parameters) ?? (tenantId ? { cloudOwner, regionId, tenantId } : undefined);
      await this.records.checkTenant(tenant);
      const deployment = { ...contents, cluster: name, namespace, tenant };
      return { type: 'INSTANTIATE', goal: { deployment, undoesItself: undoesItself(parameters) } };
    });
  }

  modify(call: Call, request: ModifyAsRequest): Promise<string> {
    return this.start(call, async ({ name, info, deployment: present }) => {
      const { asdId, deploymentItems, asdExtCpdInputParams, additionalParams } = request;
      const changes = {
        name: request.asInstanceName || name,
        info: {
          description: request.asInstanceDescription ?? info.description,
          metadata: patched(info.metadata, request.metadata),
          extensions: patched(info.extensions, request.extensions),
        },
      };
      if (!(asdId ?? deploymentItems ?? asdExtCpdInputParams ?? additionalParams))
        return {
          type: 'MODIFY_INFO',
          changes,
          goal: { deployment: present, isInfoOnly: true, undoesItself: false },
        };
      if (!present)
        throw conflict(`${name} is not instantiated, so only its name and description can change`);

      const isUpgrade = asdId !== undefined && asdId !== present.descriptor.asdId;
      const upgrade = isUpgrade
        ? await this.descriptors.fetch(asdId, asText(additionalParams?.serviceModelId))
        : undefined;
      const contents = planItems(name, upgrade?.descriptor ?? present.descriptor, request, present);
      await this.helm.check();
      return {
        type: upgrade ? 'CHANGE_ASPKG' : 'MODIFY_INFO',
        changes,
        charts: upgrade?.charts,
        goal: { deployment: { ...present, ...contents }, undoesItself: undoesItself(additionalParams) },
      };
    });
  }

  terminate(
    call: Call,
    { terminationType, gracefulTerminationTimeout: seconds, additionalParams }: TerminateAsRequest,
  ): Promise<string> {
    return this.start(call, async ({ id, name, deployment, operationId }) => {
      const latest = await this.operations.find(operationId);
      if (!deployment && !(latest && isOpen(latest)) && (await this.releases.of('cnfm', id)).length === 0)
        throw conflict(`${name} is not instantiated`);
      const asked = terminationType === 'FORCEFUL' ? 'forceful' : 'graceful';
      const manner = asBoolean(additionalParams?.abandon) ? 'abandon' : asked;
      const graceMs = seconds === undefined || manner !== 'graceful' ? undefined : seconds * 1000;
      return { type: 'TERMINATE', goal: { deployment: null, manner, graceMs, undoesItself: false } };
    });
  }

  async command(id: string, command: Command, cancelMode?: string): Promise<Operation> {
    const instance = await this.instances.get((await this.operations.get(id)).instanceId);
    return this.runner.exclusively(instance, async (transaction) => {
      const operation = await this.operations.get(id, transaction);
      const { from, to } = COMMANDS[command];
      if (!from.includes(operation.state))
        throw conflict(`The operation is ${operation.state}; ${command} needs ${from.join(' or ')}`);
      if (instance.operationId !== id) throw conflict(`${instance.name} has had another operation since`);
      const course = {
        retry: { error: undefined, cancelMode: undefined, rollbackAsked: false },
        rollback: { rollbackAsked: true },
        fail: {},
        cancel: { cancelMode, error: { status: 409, detail: 'The operation was cancelled.' } },
      }[command];
      return (await this.operations.move(transaction, instance, operation, to, course)) ?? operation;
    });
  }

  private async start(
    { instanceId, key, body }: Call,
    draftFor: (instance: Instance) => Promise<Draft>,
  ): Promise<string> {
    const id = key ? hash('sha256', JSON.stringify([instanceId, key])).slice(0, 32) : randomUUID();
    const read = await this.instances.get(instanceId);
    if (key && (await this.operations.find(id))) return id;
    const { type, goal, changes, charts = new Map<string, Buffer>() } = await draftFor(read);
    await this.runner
      .exclusively(read, async (transaction, instance) => {
        const latest = await this.operations.find(instance.operationId, transaction);
        // A termination ends whatever is going on, since it leaves nothing that could be half done.
        if (latest && isOpen(latest)) {
          if (type !== 'TERMINATE')
            throw conflict(`The operation ${latest.id} of ${instance.name} is ${latest.state}`);
          const error = latest.course.error ?? {
            status: 409,
            detail: `The termination ${id} took its place.`,
          };
          await this.operations.move(transaction, instance, latest, 'FAILED', { error });
        } else if (
          type !== 'TERMINATE' &&
          JSON.stringify(instance.deployment) !== JSON.stringify(read.deployment)
        ) {
          throw conflict(`An operation on ${instance.name} has just ended; send this one again`);
        }
        const changed = { ...instance, ...changes, operationId: id };
        this.instances.save(transaction, changed);
        this.instances.addCharts(transaction, instanceId, charts);
        const now = new Date();
        const times = { startedAt: now, enteredAt: now };
        await this.operations.add(transaction, changed, {
          id,
          instanceId,
          type,
          state: 'STARTING',
          parameters: body,
          goal,
          course: {},
          ...times,
        });
      })
      .catch((error: unknown) => {
        throw explainDuplicate(error, { ...read, ...changes });
      });
    return id;
  }
}

/** A null removes its key. */
const patched = (present: Fields | undefined, change: Fields | undefined): Fields | undefined =>
  change
    ? Object.fromEntries(Object.entries({ ...present, ...change }).filter(([, value]) => value !== null))
    : present;
