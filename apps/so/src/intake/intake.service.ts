import { Injectable } from '@nestjs/common';
import { Database, violatedIndex } from '@trunkline/database';
import { asRecord, DomainError, isTransient, log, messageOf, parseInput } from '@trunkline/runtime';
import { SoError } from '../errors';
import { Executor } from '../execution/executor';
import { flowsFor } from '../planning/flows';
import type { Plan, RequestAction } from '../planning/plan';
import { attributesOf } from '../requests/request-attributes';
import { type NewRequest, RequestRepository } from '../requests/request.repository';
import { CreationDrafter } from './creation-drafter';
import { DeletionDrafter } from './deletion-drafter';
import type { Draft } from './draft';
import { planFor } from './plan-for';
import { RequestBody } from './request.dto';
import { checkRequiredFields } from './required-fields';
import { StatusDrafter } from './status-drafter';
import type { Call, Submission } from './submission';
import { WorkloadDrafter } from './workload-drafter';

const MAX_DRAFTS = 10;

/** Checks and plans a request, and commits it together with its run. */
@Injectable()
export class Intake {
  private readonly drafters: Record<RequestAction, { draft(submission: Submission): Promise<Draft> }>;

  constructor(
    private readonly database: Database,
    private readonly requests: RequestRepository,
    private readonly executor: Executor,
    creations: CreationDrafter,
    deletions: DeletionDrafter,
    statuses: StatusDrafter,
    workloads: WorkloadDrafter,
  ) {
    this.drafters = {
      createInstance: creations,
      deleteInstance: deletions,
      activateInstance: statuses,
      deactivateInstance: statuses,
      healthCheck: workloads,
      upgradeCnf: workloads,
    };
  }

  /** The plan that a request would get. Nothing is stored. */
  async preview(call: Call, body: unknown): Promise<Plan> {
    const submission = submissionOf({ ...call, isPreview: true }, body);
    checkRequiredFields(submission);
    return planFor(submission, await this.drafters[call.action].draft(submission));
  }

  /** Resolves to the id of the instance that the request is about. */
  async submit(call: Call, body: unknown): Promise<string> {
    const { requestId: id, scope, action, serviceId } = call;
    const request: NewRequest = {
      id,
      scope: call.isCnf ? 'cnf' : scope,
      action,
      serviceId,
      details: asRecord(body).requestDetails,
      attributes: {},
    };
    try {
      const submission = submissionOf(call, body);
      request.attributes = attributesOf(submission);
      checkRequiredFields(submission);
      return await this.accept(submission, request);
    } catch (error) {
      throw await this.refuse(request, error);
    }
  }

  private async accept(submission: Submission, request: NewRequest): Promise<string> {
    let knownId = submission.serviceId ?? submission.instanceId;
    for (let drafts = 0; drafts < MAX_DRAFTS; drafts++) {
      // A plan rests on what A&AI held. If another request on this service ends meanwhile, it is made again.
      const finished = knownId === undefined ? 0 : await this.requests.countFinished(knownId);
      const draft = await this.drafters[submission.action].draft(submission);
      const { service, subject } = draft;
      const plan = planFor(submission, draft);
      const accepted = {
        ...request,
        serviceId: service.id,
        instancePath: `${[...new Set([service.id, subject.parentId ?? service.id, subject.id])].join('/')}/`,
        instanceName: subject.name,
        attributes: attributesOf(submission, draft),
      };
      const stored = await this.database
        .transaction(async (transaction) => {
          if (service.status !== 'PreCreated' || submission.instanceId) {
            const neighbours = await this.requests.lockService(transaction, service.id);
            const rival = neighbours.active.find(({ instancePath }) =>
              overlap(instancePath, accepted.instancePath),
            );
            if (rival) throw locked(request.scope, subject.name ?? subject.id, rival.id);
            if (neighbours.finished !== finished) return false;
          }
          this.requests.add(transaction, accepted);
          await this.executor.start(transaction, request.id, plan);
          return true;
        })
        .catch(async (error: unknown) => {
          if (violatedIndex(error) !== 'request_name_in_work') throw error;
          throw locked(
            request.scope,
            subject.name ?? '',
            await this.requests.creating(request.scope, subject.name ?? ''),
          );
        });
      if (stored) {
        log.info(
          { soRequest: request.id, action: request.action, scope: request.scope, steps: plan.steps.length },
          'request accepted',
        );
        return subject.id;
      }
      knownId = service.id;
    }
    throw new DomainError('unavailable', 'Other requests keep changing this service instance; try again');
  }

  /** A refusal is stored as a failed request. One that may pass is not, so that the same id can be sent again. */
  private async refuse(request: NewRequest, error: unknown): Promise<unknown> {
    const final = !isTransient(error) && !(error instanceof DomainError && error.kind === 'conflict');
    const isNew = final
      ? await this.requests.addRefused(request, messageOf(error))
      : !(await this.requests.find(request.id));
    if (isNew) return error;
    return new SoError(
      'invalid',
      'SVC0002',
      `RequestId: ${request.id} already exists in the RequestDB InfraActiveRequests table`,
    );
  }
}

function submissionOf(call: Call, body: unknown): Submission {
  const { requestDetails: details } = parseInput(RequestBody, body);
  const aLaCarte = details.requestParameters?.aLaCarte === true || !flowsFor(call.scope, call.action).macro;
  return { ...call, details, aLaCarte };
}

/** Work on an instance excludes work on what contains it and on what it contains. */
const overlap = (one: string, other: string): boolean => one.startsWith(other) || other.startsWith(one);

function locked(scope: string, instance: string, rivalId: string | undefined): SoError {
  const text = `Error: Locked instance - This ${scope} (${instance}) already has a request being worked with a status of IN_PROGRESS (RequestId - ${rivalId ?? 'just ended'}). Send this one again when that has ended.`;
  return new SoError('conflict', 'SVC2000', text);
}
