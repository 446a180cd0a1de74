import { Injectable } from '@nestjs/common';
import { Regions } from '../cloud/regions';
import type { RequestView, StepContext } from '../execution/step-context';
import type { Findings } from '../execution/step-record';
import { InteractionBlocks } from '../interactions/interaction-blocks';
import { InventoryRecorder } from '../inventory/inventory-recorder';
import { CnfBlocks } from '../kubernetes/cnf-blocks';
import { HelmBlocks } from '../kubernetes/helm-blocks';
import { NetworkBlocks } from '../kubernetes/network-blocks';
import { partsOf, statusAfter, type Verb } from '../planning/blocks';
import type { Kind, Step } from '../planning/plan';
import { AssignBlocks } from './assign-blocks';
import { ControllerCalls } from './controller-calls';
import { StackBlocks } from './stack-blocks';

type Action = (context: StepContext) => Promise<Findings | undefined>;

/** What each block does. Any of them may run twice, and the three that undo also run on what was only half done. */
@Injectable()
export class BuildingBlocks {
  private readonly actions: Record<Verb, Action>;

  constructor(
    assign: AssignBlocks,
    stacks: StackBlocks,
    controller: ControllerCalls,
    inventory: InventoryRecorder,
    cnfs: CnfBlocks,
    charts: HelmBlocks,
    networks: NetworkBlocks,
    regions: Regions,
    private readonly interactions: InteractionBlocks,
  ) {
    const builderOf = async ({ resource }: StepContext): Promise<Record<'create' | 'delete', Action>> => {
      if (resource.kind === 'vnf') return cnfs;
      if (!(await regions.isKubernetes(resource.cloud))) return stacks;
      return resource.kind === 'network' ? networks : charts;
    };
    const upgradeVnf: Action = async (context) => {
      const { request, resource } = context;
      const findings = resource.isCnf ? await cnfs.upgrade(context) : {};
      if (findings.pending) return findings;
      await inventory.remodelled(resource);
      // The service moves to the new model only if that describes all of its parts.
      const tops = request.plan.resources.filter(({ parentId }) => parentId === request.service.id);
      if (tops.every((top) => request.topModelOf(top))) await inventory.remodelled(request.service);
      return findings;
    };
    const assignments: Record<Kind, Action> = {
      service: (context) => assign.service(context),
      network: (context) => assign.network(context),
      vnf: (context) => assign.vnf(context),
      volumeGroup: (context) => assign.volumeGroup(context),
      vfModule: (context) => assign.module(context),
    };
    this.actions = {
      Assign: (context) => assignments[context.resource.kind](context),
      Unassign: (context) => assign.unassign(context),

      Create: async (context) => (await builderOf(context)).create(context),
      Delete: async (context) => (await builderOf(context)).delete(context),

      Upgrade: (context) => (context.resource.kind === 'vnf' ? upgradeVnf(context) : charts.upgrade(context)),
      HealthCheck: (context) => (context.resource.kind === 'vnf' ? cnfs : charts).check(context),

      Activate: async (context) => {
        if (context.resource.kind !== 'volumeGroup') await controller.call('activate', context);
        await inventory.active(context.resource);
        return undefined;
      },
      Deactivate: async (context) => {
        if (context.resource.kind !== 'volumeGroup') await controller.call('deactivate', context);
        await inventory.status(context.resource, statusAfter('Deactivate', context.resource.kind));
        return undefined;
      },
    };
  }

  async run(step: Step, request: RequestView, previous: Findings | undefined): Promise<Findings | undefined> {
    if (step.interaction !== undefined) return this.interactions.run(step, request);
    const { block, resourceId } = step;
    const resource = request.find(resourceId);
    if (!resource) throw new Error(`The plan has no resource ${resourceId}`);
    return this.actions[partsOf(block).verb]({ request, resource, previous });
  }
}
