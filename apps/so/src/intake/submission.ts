import { asList, asRecord, type Fields } from '@trunkline/runtime';
import { NAMESPACE_INPUT } from '@trunkline/tosca';
import type { Kind, RequestAction } from '../planning/plan';
import type { RequestDetails, ResourceInput, ServiceInput } from './request.dto';

/** What the route and the headers of a request say. */
export interface Call {
  requestId: string;
  apiVersion: number;
  action: RequestAction;
  scope: Kind;
  /** It came on a `/cnfs` route, whose subject is a VNF that an ASD describes. */
  isCnf?: boolean;
  serviceId?: string;
  vnfId?: string;
  /** The network, module or volume group to delete. */
  resourceId?: string;
  adoptExisting: boolean;
  /** The id that a new service is to have. */
  instanceId?: string;
  urgency?: number;
  /** Nothing will be done, so a customer that is yet to be created is no obstacle, nor a service yet to be replaced. */
  isPreview?: boolean;
}

export interface Submission extends Call {
  details: RequestDetails;
  aLaCarte: boolean;
}

const userParamsOf = (details: RequestDetails) => details.requestParameters?.userParams ?? [];

export const serviceInputOf = (details: RequestDetails): ServiceInput | undefined =>
  userParamsOf(details).find(({ service }) => service)?.service;

export const vnfInputOf = (details: RequestDetails): ResourceInput | undefined =>
  userParamsOf(details).find(({ vnf }) => vnf)?.vnf ?? serviceInputOf(details)?.resources?.vnfs?.[0];

export function namedValuesOf(details: RequestDetails): Fields {
  return Object.fromEntries(
    userParamsOf(details)
      .flatMap(
        ({
          name,
          value,
          deploymentItems,
          asdExtCpdInputParams,
          namespace,
        }): [string | undefined, unknown][] => [
          [name, value],
          ['deploymentItems', deploymentItems],
          ['asdExtCpdInputParams', asdExtCpdInputParams],
          [NAMESPACE_INPUT, namespace],
        ],
      )
      .filter((entry): entry is [string, unknown] => Boolean(entry[0]) && entry[1] !== undefined),
  );
}

/** `instanceParams` is a list of objects, of which clients send one or several. */
export function valuesOf(instanceParams: unknown): Fields {
  const entries = asList(instanceParams).flatMap((item) => Object.entries(asRecord(item)));
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}
