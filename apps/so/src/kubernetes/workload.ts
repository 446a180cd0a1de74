import type { CloudTenant } from '@trunkline/contracts';
import { DomainError } from '@trunkline/runtime';
import type { StepContext } from '../execution/step-context';

/** The cluster took the work and it did not come up. Doing the same again is not expected to help. */
export class WorkloadFailure extends DomainError {
  constructor(message: string) {
    super('conflict', message);
  }
}

/** The same whenever this request repeats this action on this resource. */
export const keyFor = ({ request, resource }: StepContext, action: string): string =>
  `${request.requestId}:${encodeURIComponent(resource.id)}:${action}`;

export function tenantOf({ resource }: StepContext): CloudTenant {
  if (!resource.cloud) throw new DomainError('invalid', `${resource.label} has no tenant`);
  return resource.cloud;
}

/** What a failed creation made is removed without ceremony. */
export const isUndoing = ({ request }: StepContext): boolean => request.plan.action === 'createInstance';
