import { Injectable } from '@nestjs/common';
import { CnfmClient } from '@trunkline/clients';
import { asText, DomainError, type Fields } from '@trunkline/runtime';
import { NAMESPACE_INPUT } from '@trunkline/tosca';
import type { StepContext } from '../execution/step-context';
import type { Findings } from '../execution/step-record';
import { InventoryRecorder } from '../inventory/inventory-recorder';
import { requestForAsd } from './chart-values';
import { isUndoing, keyFor, tenantOf, WorkloadFailure } from './workload';

/** A VNF that an ASD describes. CNFM deploys it as an instance with the VNF's id. */
@Injectable()
export class CnfBlocks {
  constructor(
    private readonly cnfm: CnfmClient,
    private readonly inventory: InventoryRecorder,
  ) {}

  async create(context: StepContext): Promise<Findings> {
    const { request, resource, previous } = context;
    let operationId = previous?.operationId;
    if (operationId === undefined) {
      const instance = await this.cnfm.find(resource.id);
      if (!instance) await this.cnfm.create(identityOf(context));
      const additionalParams = { rollbackOnFailure: !request.plan.suppressRollback };
      const body = { ...valuesOf(context), additionalParams };
      if (instance?.instantiationState !== 'INSTANTIATED')
        operationId = await this.cnfm.start('instantiate', resource.id, body, keyFor(context, 'create'));
    }
    if (operationId && !(await this.isComplete(operationId))) return { operationId, pending: true };
    await this.inventory.created(resource, {});
    return {};
  }

  async delete(context: StepContext): Promise<Findings> {
    const { resource, previous } = context;
    if (previous?.operationId && !(await this.isComplete(previous.operationId))) return previous;
    if (!(await this.cnfm.delete(resource.id))) {
      const body = { terminationType: isUndoing(context) ? 'FORCEFUL' : 'GRACEFUL' };
      return {
        operationId: await this.cnfm.start('terminate', resource.id, body, keyFor(context, 'delete')),
        pending: true,
      };
    }
    await this.inventory.status(resource, 'Assigned');
    return {};
  }

  async upgrade(context: StepContext): Promise<Findings> {
    const { request, resource, previous } = context;
    const body = {
      ...valuesOf(context),
      asdId: resource.model?.uuid,
      additionalParams: { serviceModelId: request.model?.uuid },
    };
    const operationId =
      previous?.operationId ??
      (await this.cnfm.start('modify', resource.id, body, keyFor(context, 'upgrade')));
    return { operationId, pending: !(await this.isComplete(operationId)) };
  }

  async check({ resource }: StepContext): Promise<undefined> {
    const { summary } = await this.cnfm.health(resource.id);
    if (!summary.usable) throw new WorkloadFailure(`It is ${summary.status}: ${summary.reason ?? ''}`);
  }

  private async isComplete(operationId: string): Promise<boolean> {
    const { operationState: state, error } = await this.cnfm.operation(operationId);
    if (state === 'FAILED' || state === 'FAILED_TEMP' || state === 'ROLLED_BACK')
      throw new WorkloadFailure(error?.detail ?? `CNFM's operation ${operationId} is ${state}`);
    return state === 'COMPLETED';
  }
}

const givenFor = ({ request, resource }: StepContext): Fields => ({
  ...request.service.values,
  ...resource.values,
});

function valuesOf(context: StepContext): Fields {
  const { asd } = context.request.topModelOf(context.resource) ?? {};
  if (!asd) throw new DomainError('invalid', `The ASD of ${context.resource.label} is not in SO's catalog`);
  return requestForAsd(asd, givenFor(context));
}

function identityOf(context: StepContext): object {
  const { request, resource } = context;
  const { cloudOwner, regionId, tenantId } = tenantOf(context);
  const given = givenFor(context);
  return {
    asdId: resource.model?.uuid,
    asInstanceName: request.nameOf(resource),
    additionalParams: {
      cloudOwner,
      cloudRegion: regionId,
      tenantId,
      namespace: asText(given[NAMESPACE_INPUT]),
      resourceId: resource.id,
      serviceInstanceId: request.service.id,
      serviceInstanceName: request.nameOf(request.service),
      serviceModelId: request.model?.uuid,
    },
  };
}
