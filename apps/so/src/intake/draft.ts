import type { ServiceModel } from '@trunkline/tosca';
import type { Ownership, Resource } from '../planning/plan';

/** What a request is about, before it is planned. */
export interface Draft {
  ownership: Ownership;
  model: ServiceModel | undefined;
  service: Resource;
  /** The resource that the request names. */
  subject: Resource;
  /** The service's parts that the request works on. */
  targets: Resource[];
  /** Its other parts. */
  others: Resource[];
}
