import type { ServiceModel } from '@trunkline/tosca';
import type { Run } from '@trunkline/workflow';
import { resourceModelOf } from '../catalog/model-lookup';
import { blockFor, partsOf, type Verb } from '../planning/blocks';
import { interactionStepId } from '../planning/interaction-steps';
import { type Plan, type Resource, type Step, stepId } from '../planning/plan';
import type { Findings, StepRecord } from './step-record';

/** What blocks can know of their request: the plan, the model, and what earlier steps found. */
export class RequestView {
  readonly plan: Plan;
  readonly service: Resource;
  private readonly byId: Map<string, Resource>;

  constructor(
    private readonly run: Pick<Run<Plan, StepRecord>, 'id' | 'input' | 'steps'>,
    readonly model?: ServiceModel,
  ) {
    this.plan = run.input;
    this.service = this.plan.resources[0];
    this.byId = new Map(this.plan.resources.map((resource) => [resource.id, resource]));
  }

  get requestId(): string {
    return this.run.id;
  }

  find(id: string | undefined): Resource | undefined {
    return this.byId.get(id ?? '');
  }

  /** The VNF or network that a resource is, or is part of. */
  topOf(resource: Resource): Resource {
    return resource.kind === 'vfModule' || resource.kind === 'volumeGroup'
      ? (this.find(resource.parentId) ?? resource)
      : resource;
  }

  /** The VNF or network that this step makes permanent, if it does. */
  noReturnAt({ block, resourceId, directive }: Step): Resource | undefined {
    const resource = this.find(resourceId);
    const top = resource && this.topOf(resource);
    const { verb } = partsOf(block);
    return top?.noReturn && directive === 'run' && (verb === 'Create' || verb === 'Activate')
      ? top
      : undefined;
  }

  topModelOf(resource: Resource) {
    return resourceModelOf(this.model, this.topOf(resource));
  }

  needsOf(resource: Resource): Resource[] {
    return resource.needs.flatMap((id) => this.find(id) ?? []);
  }

  nameOf(resource: Resource): string | undefined {
    return this.findings('Assign', resource)?.name ?? resource.name;
  }

  stackOf(resource: Resource): Pick<Findings, 'stackId' | 'outputs'> {
    const { stackId = resource.stackId, outputs } = this.findings('Create', resource) ?? {};
    return { stackId, outputs };
  }

  /** What an interaction of this request gave. */
  outputsOf(interaction: string): Findings['outputs'] {
    return this.run.steps.get(interactionStepId(interaction))?.findings?.outputs;
  }

  private findings(verb: Verb, { kind, id }: Resource): Findings | undefined {
    return this.run.steps.get(stepId(blockFor(verb, kind), id))?.findings;
  }
}

export interface StepContext {
  request: RequestView;
  resource: Resource;
  /** What this step found at its last look. */
  previous: Findings | undefined;
}
